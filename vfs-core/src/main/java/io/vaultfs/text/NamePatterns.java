package io.vaultfs.text;

import io.vaultfs.fs.Name;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import java.util.ArrayList;
import java.util.List;

/**
 * A comma-separated list of patterns for names. {@code *} stands for any text and {@code ?} for one
 * character. A pattern that ends in a slash matches folders, and so all that is below them.
 */
public final class NamePatterns {
  private final List<String> files = new ArrayList<>();
  private final List<String> folders = new ArrayList<>();

  private NamePatterns() {}

  public static NamePatterns parse(String text) {
    NamePatterns patterns = new NamePatterns();
    for (String part : text.split(",", -1)) {
      String pattern = part.strip().replaceFirst("^\\*\\*/", "").replaceFirst("/\\*\\*?$", "/");
      int slash = pattern.indexOf('/');
      if (slash > 0 && slash == pattern.length() - 1) {
        patterns.folders.add(pattern.substring(0, slash));
      } else if (slash >= 0) {
        throw new VfsException(
            Reason.INVALID, "'" + pattern + "' is a path; write a name like *.tmp or build/");
      } else if (!pattern.isEmpty()) {
        patterns.files.add(pattern);
      }
    }
    return patterns;
  }

  public boolean matchesFile(Name name) {
    return matchesAny(files, name.toString());
  }

  public boolean matchesFolder(Name name) {
    return matchesAny(folders, name.toString());
  }

  /** Whether the path, or a folder above it, matches. */
  public boolean covers(VaultPath path, boolean isFolder) {
    List<Name> names = path.names();
    for (int i = 0; i < names.size(); i++) {
      if ((isFolder || i < names.size() - 1)
          ? matchesFolder(names.get(i))
          : matchesFile(names.get(i))) {
        return true;
      }
    }
    return false;
  }

  private static boolean matchesAny(List<String> patterns, String name) {
    for (String pattern : patterns) {
      if (matches(pattern, name)) {
        return true;
      }
    }
    return false;
  }

  /** Goes back to the last star only, so no pattern can make it slow as a regex could. */
  private static boolean matches(String pattern, String name) {
    int p = 0;
    int n = 0;
    int afterStar = -1;
    int starEnd = 0;
    while (n < name.length()) {
      int wanted = p < pattern.length() ? pattern.charAt(p) : -1;
      if (wanted == '*') {
        afterStar = ++p;
        starEnd = n;
      } else if (wanted == '?' || wanted == name.charAt(n)) {
        p++;
        n += wanted == '?' ? Character.charCount(name.codePointAt(n)) : 1;
      } else if (afterStar >= 0) {
        p = afterStar;
        n = ++starEnd;
      } else {
        return false;
      }
    }
    while (p < pattern.length() && pattern.charAt(p) == '*') {
      p++;
    }
    return p == pattern.length();
  }
}
