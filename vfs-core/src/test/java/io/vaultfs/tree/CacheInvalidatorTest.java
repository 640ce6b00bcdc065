package io.vaultfs.tree;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.ChangeListener;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Reason;
import io.vaultfs.history.When;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.VaultTest;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the kernel is told, and of whose changes. */
class CacheInvalidatorTest extends VaultTest implements ChangeListener {
  private final List<Object> told = new ArrayList<>();

  @Override
  public void inodeChanged(Ino ino) {
    told.add(ino);
  }

  @Override
  public void entryChanged(Link link) {
    told.add(link);
  }

  @BeforeEach
  void listen() {
    vault.addListener(this);
  }

  @Test
  void changesOfProgramsAreNotSentBackToTheKernel() {
    drive.mkdir("/d");
    drive.save("/d/f", "1", "2");
    drive.move("/d/f", "/g");
    drive.remove("/g");
    sync();
    assertThat(told).isEmpty();
  }

  @Test
  void restoredContentInvalidatesItsInodeOnce() {
    drive.save("/f", "1", "2");
    vault.restorer().restore(path("/f"), new When.Numbered(1), path("/f"), Progress.NONE);
    assertThat(told).containsExactly(drive.stat("/f").ino());
  }

  @Test
  void cloneInvalidatesOnlyItsNameAndTheFolderAbove() {
    drive.mkdir("/d", "/d/e");
    drive.save("/d/e/f", "1");
    vault.restorer().cloneTo(path("/d"), null, path("/copy"), Progress.NONE);
    assertThat(told).containsExactly(drive.link("/copy"), Ino.ROOT);
  }

  @Test
  void transactionThatFailsInvalidatesNothing() {
    drive.save("/f", "1");
    assertRefused(
        Reason.NOT_FOUND,
        "does not exist",
        () -> vault.tags().add(List.of("t"), List.of(path("/f"), path("/missing"))));
    assertThat(told).isEmpty();
  }
}
