package io.vaultfs.ffi;

import com.kenai.jffi.Library;
import java.util.List;
import java.util.Optional;
import jnr.ffi.LibraryLoader;

/** Loads shared libraries by their versioned file names. */
public final class Libraries {
  private Libraries() {}

  /**
   * Call before anything has used jnr-ffi. The machine-code stubs that it would write for x86-64
   * pass a wrong sixth argument.
   */
  public static void configure() {
    System.setProperty("jnr.ffi.x86asm.enabled", "false");
  }

  /** The first of the names that the dynamic linker can load. */
  public static Optional<String> find(List<String> names) {
    return names.stream()
        .filter(name -> Library.getCachedInstance(name, Library.LAZY | Library.LOCAL) != null)
        .findFirst();
  }

  public static <T> T bind(Class<T> functions, String name) {
    return LibraryLoader.create(functions).failImmediately().load(name);
  }
}
