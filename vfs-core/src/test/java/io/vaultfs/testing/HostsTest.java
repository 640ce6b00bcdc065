package io.vaultfs.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.Progress;
import io.vaultfs.support.Threads;
import io.vaultfs.vault.Layout;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultOptions;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A test on a shared vault with two hosts. The second can be cut off from the database. */
public abstract class HostsTest extends VaultTest {
  protected TestStores.Route route;
  protected Vault second;
  protected Drive other;

  @Override
  protected final Layout newLayout() {
    return stores().newSharedLayout();
  }

  @BeforeEach
  final void joinSecond() {
    route = stores().routeTo(vault.layout().database());
    Path place = folder.resolveSibling("second");
    Vault.join(place, vault.layout().backend(), route.address(), "");

    second = Vault.open(place, VaultOptions.DEFAULT.withClock(clock));
    other = new Drive(second.vfs());
  }

  @AfterEach
  final void closeSecond() {
    route.setDown(false);
    second.close();
    route.close();
    assertThat(vault.checker().check(true, Progress.NONE).findings()).isEmpty();
  }

  /** Repeats an action until it passes. */
  protected static void eventually(Runnable check) {
    for (int left = 600; left > 0; left--) {
      try {
        check.run();
        return;
      } catch (AssertionError | VfsException notYet) {
        Threads.sleep(Duration.ofMillis(50));
      }
    }
    check.run();
  }

  protected static void write(OpenFile file, long offset, String text) {
    file.write(offset, ByteBuffer.wrap(text.getBytes(UTF_8)));
  }
}
