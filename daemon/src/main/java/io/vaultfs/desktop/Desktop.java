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
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The file managers of one user. It changes and removes only what it has made. */
public record Desktop(Path config, Path data, Path script) {
  /** Each file of our own has this line. */
  private static final String MARK = "# Made by 'vaultfs desktop install'.";

  /**
   * Returns the files that it has written. Nothing is written if one of the user's is in the way.
   */
  public List<Path> install() {
    try {
      ThunarActions thunar = thunar();
      Map<Path, String> files = ownFiles();
      for (Map.Entry<Path, String> own : files.entrySet()) {
        Path file = own.getKey();
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !isOurs(file, own.getValue())) {
          throw new VfsException(
              Reason.EXISTS, file + " is your own; move it away, then install again");
        }
      }
      thunar.add(script);
      for (Map.Entry<Path, String> file : files.entrySet()) {
        Files.createDirectories(requireNonNull(file.getKey().getParent()));
        Files.writeString(file.getKey(), file.getValue());
        // Both Nautilus and Dolphin ignore an action that is not executable.
        Files.setPosixFilePermissions(file.getKey(), PosixFilePermissions.fromString("rwxr-xr-x"));
      }
      return Stream.concat(Stream.of(thunar.file()), files.keySet().stream()).toList();
    } catch (IOException e) {
      throw VfsException.io("cannot install the actions", e);
    }
  }

  /** Returns the files that it has changed or deleted. */
  public List<Path> uninstall() {
    List<Path> changed = new ArrayList<>();
    try {
      if (thunar().remove()) {
        changed.add(thunar().file());
      }
      for (Map.Entry<Path, String> own : ownFiles().entrySet()) {
        if (isOurs(own.getKey(), own.getValue())) {
          Files.delete(own.getKey());
          changed.add(own.getKey());
        }
      }
      if (Files.isDirectory(nautilus(), LinkOption.NOFOLLOW_LINKS)
          && HostFiles.list(nautilus()).isEmpty()) {
        Files.delete(nautilus());
      }
    } catch (IOException e) {
      throw VfsException.io("cannot remove the actions", e);
    }
    return changed;
  }

  private ThunarActions thunar() {
    return new ThunarActions(config.resolve("Thunar/uca.xml"));
  }

  private Path nautilus() {
    return data.resolve("nautilus/scripts/Vault");
  }

  /** One that the user has edited is theirs. The program may have been elsewhere, though. */
  private static boolean isOurs(Path file, String text) throws IOException {
    return Files.isRegularFile(file)
        && withoutProgram(ByteText.decode(Files.readAllBytes(file))).equals(withoutProgram(text));
  }

  private static String withoutProgram(String text) {
    return text.replaceAll("(?m)^(exec |Exec=)'.*' (?=nautilus |dolphin )", "$1");
  }

  private Map<Path, String> ownFiles() {
    Map<Path, String> files = new LinkedHashMap<>();
    StringBuilder menu =
        new StringBuilder(MARK + "\n[Desktop Entry]\nType=Service\nMimeType=all/all;\n");
    menu.append(
        "X-KDE-ServiceTypes=KonqPopupMenu/Plugin\nX-KDE-Protocols=file\nX-KDE-Submenu=Vault\nActions=");
    MenuItem.ALL.forEach(item -> menu.append(item.verb()).append(';'));
    for (MenuItem item : MenuItem.ALL) {
      files.put(
          nautilus().resolve(item.label()),
          "#!/bin/sh\n" + MARK + "\nexec " + item.command(script, "nautilus") + " \"$@\"\n");
      String exec = item.command(script, "dolphin").replace("%", "%%").replace("\\", "\\\\");
      menu.append(
          "\n\n[Desktop Action %s]\nName=%s\nIcon=%s\nExec=%s %%F"
              .formatted(item.verb(), item.label(), item.icon(), exec));
    }
    files.put(data.resolve("kio/servicemenus/vaultfs.desktop"), menu + "\n");
    return files;
  }
}
