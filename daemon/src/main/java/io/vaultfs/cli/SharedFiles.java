package io.vaultfs.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Writes the manual pages and completions of a package into a folder such as {@code /usr/share}.
 */
public final class SharedFiles {
  private SharedFiles() {}

  public static void main(String[] arguments) throws IOException {
    Path share = Path.of(arguments[0]);
    write(share.resolve("bash-completion/completions/vaultfs"), Completions.bash());
    write(share.resolve("zsh/vendor-completions/_vaultfs"), Completions.zsh());
    write(share.resolve("man/man1/vaultfs.1"), ManPages.overview());
    for (String name : Commands.NAMES) {
      write(share.resolve("man/man1/" + ManPages.title(name) + ".1"), ManPages.of(name));
    }
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(requireNonNull(file.getParent()));
    Files.writeString(file, text);
  }
}
