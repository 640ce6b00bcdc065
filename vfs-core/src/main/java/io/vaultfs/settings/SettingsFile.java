package io.vaultfs.settings;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The lines of a settings file, which a person may have edited with any editor. */
final class SettingsFile {
  private static final int MAX_BYTES = 1 << 20;
  private static final Pattern ASSIGNMENT = Pattern.compile("([^=:\\s]+)\\s*[=:]\\s*(.*)");

  private final Path path;
  private final List<String> lines = new ArrayList<>();
  private final Map<String, Integer> lineOfKey = new HashMap<>();
  private final Map<String, String> values = new HashMap<>();

  SettingsFile(Path path) {
    this.path = path;
    try {
      // A file that cannot be looked at is not missing, and the defaults may keep less than it
      // says.
      if (!Files.notExists(path, LinkOption.NOFOLLOW_LINKS)) {
        if (Files.size(path) > MAX_BYTES) {
          throw new VfsException(Reason.INVALID, path + " is larger than 1 MiB; edit or delete it");
        }
        decode(Files.readAllBytes(path)).lines().forEach(this::addLine);
      }
    } catch (IOException e) {
      throw VfsException.io("cannot read " + path, e);
    }
  }

  /** UTF-16 shows by its mark or its NULs, as keys are ASCII. Comments may be in any encoding. */
  private static String decode(byte[] bytes) {
    int start = bytes.length < 2 ? 0x0101 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
    String text;
    if (start == 0xFEFF || start >> 8 == 0) {
      text = new String(bytes, StandardCharsets.UTF_16BE);
    } else if (start == 0xFFFE || (start & 0xFF) == 0) {
      text = new String(bytes, StandardCharsets.UTF_16LE);
    } else {
      text = ByteText.decode(bytes);
    }
    return text.replace("\uFEFF", "").replace("\u001A", "");
  }

  private void addLine(String line) {
    lines.add(line);
    String text = line.replace('\u00A0', ' ').strip();
    if (text.isEmpty() || text.startsWith("#") || text.startsWith(";")) {
      return;
    }
    try {
      Matcher assignment = ASSIGNMENT.matcher(text);
      if (!assignment.matches()) {
        throw new VfsException(Reason.INVALID, "write it as 'name = value'");
      }
      Setting<?> setting = Setting.named(assignment.group(1));
      String written = valueOf(assignment.group(2)).strip();
      String value = AgeValues.isAmbiguous(setting, written) ? written : setting.check(written);
      AgeValues.readStored(setting, value);
      Integer earlier = lineOfKey.put(setting.key(), lines.size() - 1);
      if (earlier != null) {
        throw new VfsException(
            Reason.INVALID, setting.key() + " is also set on line " + (earlier + 1));
      }
      values.put(setting.key(), value);
    } catch (VfsException e) {
      throw new VfsException(
          Reason.INVALID, path + ", line " + lines.size() + ": " + e.getMessage(), e);
    }
  }

  /** Without quotes around it or a comment after it. A pattern may start with '#'. */
  private static String valueOf(String text) {
    String value = text.replaceFirst("\\s+#(\\s.*)?$", "");
    return value.matches("\".*\"|'.*'") ? value.substring(1, value.length() - 1) : value;
  }

  Map<String, String> values() {
    return values;
  }

  /** Writes the file with one setting changed and every other line as it was. */
  void saveWith(Setting<?> setting, String value) {
    if (value.chars().anyMatch(Character::isISOControl)) {
      throw new VfsException(Reason.INVALID, "a setting cannot hold a control character");
    }
    if (!valueOf(value).equals(value)) {
      throw new VfsException(Reason.INVALID, "write the value with no quotes and no ' # '");
    }
    List<String> changed = new ArrayList<>(lines);
    Integer line = lineOfKey.get(setting.key());
    if (line == null) {
      changed.add(setting.key() + " = " + value);
    } else {
      changed.set(line, setting.key() + " = " + value);
    }
    try {
      HostFiles.replace(path, ByteText.encode(String.join("\n", changed) + "\n"));
    } catch (IOException e) {
      throw VfsException.io("cannot write " + path, e);
    }
  }
}
