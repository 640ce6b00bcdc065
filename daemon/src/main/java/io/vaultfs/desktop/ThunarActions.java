package io.vaultfs.desktop;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Thunar keeps all of a user's actions in one file. It is edited as text, so theirs stay as they
 * are.
 */
record ThunarActions(Path file) {
  private static final Path DEFAULTS = Path.of("/etc/xdg/Thunar/uca.xml");
  private static final String END = "</actions>";
  private static final Pattern ACTION = Pattern.compile("(?s)<action>.*?</action>\\n?");
  private static final String OUR_ID = "<unique-id>vaultfs-";

  /** A user's own file hides the system's, so a new one starts from that. */
  void add(Path script) throws IOException {
    Path source = Files.exists(file) ? file : DEFAULTS;
    String text = Files.exists(source) ? withoutOurs(read(source)) : "";
    text =
        text.isBlank()
            ? "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<actions>\n" + END + "\n"
            : text;
    text = text.replaceFirst("<actions\\s*/>", "<actions>" + END);
    int end = text.lastIndexOf(END);
    if (end < 0) {
      throw new VfsException(
          Reason.INVALID, source + " is not a list of Thunar's actions; mend it or move it away");
    }
    String ours =
        MenuItem.ALL.stream().map(item -> xml(item, script)).collect(Collectors.joining());
    write(text.substring(0, end) + ours + text.substring(end));
  }

  /** Returns whether there was anything to remove. */
  boolean remove() throws IOException {
    String text = Files.exists(file) ? read(file) : "";
    boolean present = text.contains(OUR_ID);
    if (present) {
      write(withoutOurs(text));
    }
    return present;
  }

  private static String withoutOurs(String text) {
    return ACTION.matcher(text).replaceAll(action -> action.group().contains(OUR_ID) ? "" : "$0");
  }

  /** Thunar quotes the names that it puts for %F. */
  private static String xml(MenuItem item, Path script) {
    String command =
        item.command(script, "thunar")
            .replace("%", "%%")
            .replace("&", "&amp;")
            .replace("<", "&lt;");
    return """
        <action>
        \t<icon>%s</icon>
        \t<name>%s</name>
        \t<submenu>Vault</submenu>
        \t%s%s</unique-id>
        \t<command>%s %%F</command>
        \t<description></description>
        \t<patterns>*</patterns>
        \t<directories/><audio-files/><image-files/><other-files/><text-files/><video-files/>
        </action>
        """
        .formatted(item.icon(), item.label(), OUR_ID, item.verb(), command);
  }

  private static String read(Path path) throws IOException {
    return ByteText.decode(Files.readAllBytes(path));
  }

  /** Through a link, as settings are often kept in a repository. */
  private void write(String text) throws IOException {
    Files.createDirectories(requireNonNull(file.getParent()));
    Path real = Files.exists(file, LinkOption.NOFOLLOW_LINKS) ? file.toRealPath() : file;
    Set<PosixFilePermission> mode =
        Files.exists(real) ? Files.getPosixFilePermissions(real) : HostFiles.PRIVATE_FILE.value();
    HostFiles.replace(real, ByteText.encode(text));
    Files.setPosixFilePermissions(real, mode);
  }
}
