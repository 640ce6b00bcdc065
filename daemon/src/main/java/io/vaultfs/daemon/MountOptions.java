package io.vaultfs.daemon;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Checks the options after {@code -o}, and puts them as libfuse wants them. */
public final class MountOptions {
  /** Each pair is an option and the one that undoes it. */
  private static final List<String> SWITCHES =
      List.of("ro", "rw", "dev", "nodev", "suid", "nosuid", "noexec", "exec", "sync", "async");

  private static final List<String> PASSED = List.of("allow_other", "dirsync");

  /** These are for mount(8) itself, or say what holds anyway. */
  private static final List<String> IGNORED =
      List.of(
          "defaults",
          "auto",
          "noauto",
          "user",
          "users",
          "nouser",
          "nofail",
          "_netdev",
          "noatime",
          "nodiratime",
          "relatime",
          "default_permissions",
          "owner",
          "group",
          "atime",
          "diratime",
          "norelatime",
          "strictatime",
          "lazytime",
          "nolazytime",
          "silent",
          "loud");

  private static final Pattern FOR_OTHERS = Pattern.compile("(?s)([xX]-|comment=|user=).*|");

  private MountOptions() {}

  /** Later options override earlier ones. */
  public static List<String> check(List<String> given) {
    Set<String> options = new LinkedHashSet<>();
    for (String option : given) {
      int index = SWITCHES.indexOf(option);
      if (index >= 0) {
        options.remove(SWITCHES.get(index ^ 1));
      }
      if (index >= 0 || PASSED.contains(option)) {
        options.add(option);
      } else if (!IGNORED.contains(option) && !FOR_OTHERS.matcher(option).matches()) {
        throw new VfsException(
            Reason.INVALID,
            "there is no mount option '"
                + option
                + "'; there are: "
                + String.join(", ", SWITCHES)
                + ", "
                + String.join(", ", PASSED));
      }
    }
    return List.copyOf(options);
  }
}
