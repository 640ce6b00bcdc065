package io.vaultfs.host;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** Paths of the host as {@link ByteText}, so that a name in any encoding keeps its bytes. */
public final class HostPaths {
  /** Names the current folder for a process that could not start in it, or must not stay in it. */
  private static final String CURRENT_FOLDER_VARIABLE = "VAULTFS_CWD";

  private HostPaths() {}

  /** The path with links resolved as far as it exists. */
  public static String resolve(String path) {
    Deque<String> missing = new ArrayDeque<>();
    for (String at = absolute(path); !at.isEmpty(); at = at.substring(0, at.lastIndexOf('/'))) {
      Optional<Path> real = real(toPath(at));
      if (real.isPresent()) {
        return join(toText(real.get()), missing);
      }
      missing.push(at.substring(at.lastIndexOf('/') + 1));
    }
    return join("/", missing);
  }

  /** Like {@link #resolve}, but a link in the last place stands for itself. */
  public static String resolveFolderOf(String path) {
    String whole = absolute(path);
    int slash = whole.lastIndexOf('/');
    return join(resolve(whole.substring(0, slash + 1)), List.of(whole.substring(slash + 1)));
  }

  /** {@link #resolve} for a vault or a mount point, whose path libraries need as UTF-8. */
  public static Path resolvePlain(String path) {
    if (path.isEmpty()) {
      throw new VfsException(Reason.INVALID, "a path is empty; name a folder");
    }
    String resolved = resolve(path);
    if (resolved.codePoints().anyMatch(ByteText::isRawByte)) {
      throw new VfsException(Reason.INVALID, resolved + " is not UTF-8; choose another folder");
    }
    return Path.of(resolved);
  }

  /**
   * Returns what was typed for a vault's folder, unless it is empty or looks like an address on
   * another host, which would otherwise become a folder here.
   */
  public static String local(String typed) {
    if (typed.isEmpty()) {
      throw new VfsException(Reason.INVALID, "a path is empty; name a folder");
    }
    String first = typed.split("/", 2)[0];
    boolean remote =
        typed.matches("(?s)[^/]*://.*")
            || (first.replaceAll("(?<=\\d)(:\\d\\d)+(?!\\d)", "").contains(":")
                && !Files.isDirectory(toPath(absolute(first))));
    if (remote) {
      // It is not repeated, as it may hold a password.
      throw new VfsException(
          Reason.INVALID,
          "a vault or a backup is a folder on this computer, not an address; mount the other disk and name a folder there, or start a name that has a colon with ./");
    }
    return typed;
  }

  /** The path in a {@code file://} address. A plain path stands for itself. */
  public static String fromAddress(String address) {
    if (address.startsWith("/")) {
      return address;
    }
    String path = address.replaceFirst("(?i)^file://(localhost)?", "");
    if (!path.startsWith("/")) {
      throw new VfsException(
          Reason.INVALID, "'" + address + "' is not a whole path; write it like file:///home/me");
    }
    String bytes = new String(ByteText.encode(path), ISO_8859_1);
    return unescape(bytes.replaceAll("%(?!\\p{XDigit}{2})", "%25"), '%', 2, 16);
  }

  private static Optional<Path> real(Path path) {
    try {
      return Optional.of(path.toRealPath());
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static String join(String folder, Iterable<String> names) {
    String path = folder.equals("/") ? "" : folder;
    for (String name : names) {
      if (name.equals("..")) {
        path = path.substring(0, Math.max(0, path.lastIndexOf('/')));
      } else if (!name.isEmpty() && !name.equals(".")) {
        path += "/" + name;
      }
    }
    return path.isEmpty() ? "/" : path;
  }

  private static String absolute(String path) {
    if (path.startsWith("/")) {
      return path;
    }
    String given = System.getenv(CURRENT_FOLDER_VARIABLE);
    return (given != null ? given : toText(real(Path.of("/proc/self/cwd")).orElseThrow()))
        + "/"
        + path;
  }

  /** A URI is the one way to give the JDK a path's bytes. */
  private static Path toPath(String text) {
    StringBuilder uri = new StringBuilder("file://");
    for (byte b : ByteText.encode(text)) {
      uri.append(b == '/' ? "/" : "%" + HexFormat.of().toHexDigits(b));
    }
    return Path.of(URI.create(uri.toString()));
  }

  private static String toText(Path path) {
    String uri = path.toUri().getRawPath();
    String text = unescape(uri, '%', 2, 16);
    return text.length() > 1 && text.endsWith("/") ? text.substring(0, text.length() - 1) : text;
  }

  /** Decodes text whose characters are bytes, some of them written as a mark and digits. */
  static String unescape(String text, char mark, int digits, int radix) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int at = 0;
    while (at < text.length()) {
      char c = text.charAt(at++);
      if (c == mark) {
        bytes.write(Integer.parseInt(text, at, at + digits, radix));
        at += digits;
      } else {
        bytes.write(c);
      }
    }
    return ByteText.decode(bytes.toByteArray());
  }
}
