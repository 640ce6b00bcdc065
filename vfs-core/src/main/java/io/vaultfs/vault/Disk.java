package io.vaultfs.vault;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.support.Processes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file system, and where it is mounted.
 *
 * @param id as statfs gives it, or empty if it gives none
 */
record Disk(Path point, String id) {
  private static final Pattern OCTAL = Pattern.compile("\\\\([0-3][0-7]{2})");

  /** The one that a resolved path is on, or would be on. */
  static Disk of(Path path) {
    Path point =
        column(Path.of("/proc/self/mountinfo"), 4).stream()
            .filter(path::startsWith)
            .max(Comparator.comparingInt(Path::getNameCount))
            .orElse(Path.of("/"));
    return new Disk(point, idOf(point));
  }

  /** The mount points in {@code /etc/fstab}. */
  static List<Path> plannedPoints() {
    return column(Path.of("/etc/fstab"), 1).stream().filter(Path::isAbsolute).toList();
  }

  private static List<Path> column(Path table, int index) {
    try {
      return new String(Files.readAllBytes(table), UTF_8)
          .lines()
          .map(line -> line.strip().split("[ \t]+", -1))
          .filter(fields -> fields.length > index && !fields[0].startsWith("#"))
          .map(fields -> Path.of(unescape(fields[index])))
          .toList();
    } catch (IOException | InvalidPathException unreadable) {
      return List.of();
    }
  }

  private static String unescape(String field) {
    return OCTAL
        .matcher(field)
        .replaceAll(
            code ->
                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 8))));
  }

  /** The JDK tells only the device's number, which the next disk in the same socket gets too. */
  private static String idOf(Path point) {
    try {
      Process stat =
          Processes.start(
              new ProcessBuilder("stat", "-f", "-c", "%i", point.toString())
                  .redirectError(ProcessBuilder.Redirect.DISCARD));
      try (InputStream out = stat.getInputStream()) {
        String id = new String(out.readAllBytes(), UTF_8).strip();
        return id.matches("0*") ? "" : id;
      }
    } catch (IOException noProgram) {
      return "";
    }
  }
}
