package io.vaultfs.mount;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.vaultfs.fs.Vfs;
import io.vaultfs.fuse.Adapter;
import io.vaultfs.fuse.Mount;
import io.vaultfs.fuse.lowlevel.Libfuse3Adapter;
import io.vaultfs.fuse.paths.JnrFuseAdapter;
import io.vaultfs.testing.VaultTest;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A request that meets an error of the JVM fails alone. */
@Tag("slow")
class FailingRequestTest extends VaultTest {
  /** Logging it fails too, as it does while the heap is full. */
  private static final class Unprintable extends OutOfMemoryError {
    private static final long serialVersionUID = 1L;

    @Override
    public String getMessage() {
      throw new OutOfMemoryError();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theMountGoesOn(boolean libfuse3, @TempDir Path scratch) throws IOException {
    Adapter adapter = libfuse3 ? new Libfuse3Adapter() : new JnrFuseAdapter();
    assumeTrue(adapter.isAvailable() && Files.isWritable(Path.of("/dev/fuse")));
    drive.save("/heap", "lost");
    drive.save("/stack", "lost");
    drive.save("/sound", "text");
    Vfs real = vault.vfs();
    Object failing =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Vfs.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("open")
                  && arguments[0].equals(drive.stat("/heap").ino())) {
                throw new Unprintable();
              }
              if (method.getName().equals("open")
                  && arguments[0].equals(drive.stat("/stack").ino())) {
                throw new StackOverflowError();
              }
              try {
                return method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
    Path point = Files.createDirectory(scratch.resolve("drive"));
    Mount mount = Mount.start(adapter, (Vfs) failing, folder, point, List.of());
    try {
      Script.run(
          scratch,
          adapter.name(),
          backend(),
          """
          fails "Input/output error" timeout 20 cat drive/heap
          fails "Input/output error" timeout 20 cat drive/stack
          equal "$(<drive/sound)" text
          """);
    } finally {
      mount.forceUnmount();
    }
  }
}
