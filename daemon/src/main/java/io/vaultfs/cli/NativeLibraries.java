package io.vaultfs.cli;

import io.vaultfs.ffi.Libraries;
import io.vaultfs.support.Installation;
import java.io.File;

/**
 * Points each dependency at its native library in {@code native/} beside the jar. Left alone, each
 * would unpack a copy into the temp folder at every start, which is slow and fails under noexec.
 */
final class NativeLibraries {
  private NativeLibraries() {}

  static void useUnpacked() {
    Libraries.configure();
    File root = Installation.home().resolve("native").toFile();
    String arch = System.getProperty("os.arch");
    String gnuArch = arch.equals("amd64") ? "x86_64" : arch;
    point("jffi.boot.library.path", new File(root, "jni/" + gnuArch + "-Linux"));
    point("org.sqlite.lib.path", new File(root, "org/sqlite/native/Linux/" + gnuArch));
    point(
        "lmdbjava.native.lib", new File(root, "org/lmdbjava/native/" + gnuArch + "-linux-gnu.so"));
    File[] zstd = new File(root, "linux/" + arch).listFiles();
    if (zstd != null && zstd.length == 1) {
      point("ZstdNativePath", zstd[0]);
    }
  }

  private static void point(String property, File file) {
    if (System.getProperty(property) == null && file.exists()) {
      System.setProperty(property, file.getPath());
    }
  }
}
