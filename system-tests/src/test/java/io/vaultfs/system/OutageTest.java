package io.vaultfs.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.settings.Setting;
import io.vaultfs.support.HostFiles;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.HostsTest;
import io.vaultfs.testing.RealStores;
import io.vaultfs.testing.Relay;
import io.vaultfs.testing.Servers;
import io.vaultfs.testing.TestStores;
import io.vaultfs.vault.Layout;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Answers that are lost on the wire, and a bucket's server that loses an object or stops. */
@Tag("slow")
class OutageTest extends HostsTest {
  private Relay relay;

  @Override
  protected TestStores stores() {
    return new RealStores();
  }

  @BeforeEach
  void beImpatient() {
    relay = (Relay) route;
    second.settings().set(Setting.REMOTE_TIMEOUT, "2s");
  }

  @Test
  void commitWhoseAnswerIsLostIsAppliedOnce() {
    for (int i = 0; i < 3; i++) {
      // Only the commit of a change to the tree names this collection.
      relay.loseAnswerTo("changed");
      other.mkdir("/name" + i);
      assertThat(relay.hasLostAnswer()).isTrue();
    }
    assertThat(drive.list("/")).containsExactly("name0", "name1", "name2");
    assertThat(drive.stat("/").links()).isEqualTo(5);
  }

  @Test
  void appendWhoseOutcomeIsUnknownIsMadeOnce() {
    drive.save("/f", "0");
    try (OpenFile file = other.open("/f", OpenMode.WRITE);
        OpenFile mine = drive.open("/f", OpenMode.WRITE)) {
      file.append(ByteBuffer.wrap(new byte[] {'1'}));
      relay.goDownAfter("changed");
      assertRefused(Reason.UNAVAILABLE, "is away", file::flush);
      mine.append(ByteBuffer.wrap(new byte[] {'2'}));
      mine.flush();
      relay.setDown(false);
      eventually(() -> file.append(ByteBuffer.wrap(new byte[] {'3'})));
      eventually(file::flush);
    }
    assertThat(drive.text("/f")).isEqualTo("0123");
  }

  @Test
  void fileThatCannotBeSentFailsAlone() throws IOException {
    drive.save("/large", "small for now");
    Path aside = folder.resolveSibling("aside");
    Path pack;
    try (OpenFile file = other.open("/large", OpenMode.WRITE)) {
      // The edit will have to be made again on content that cannot be read.
      write(file, 5, "x");
      drive.write("/large", Drive.randomBytes(1, 900_000));
      pack =
          Collections.max(HostFiles.list(Servers.filesOf(vault.layout().store()).resolve("packs")));
      Files.move(pack, aside);
      assertRefused(Reason.IO_ERROR, "missing", file::flush);
      assertRefused(Reason.IO_ERROR, "is lost", () -> write(file, 6, "x"));
      other.save("/other", "text");
      other.vfs().sync();
    }
    Files.move(aside, pack);
    assertThat(drive.text("/other")).isEqualTo("text");
  }

  @Test
  void whatWasWrittenWaitsForTheBucket(@TempDir Path scratch) {
    Vault.create(scratch, new Layout("sqlite", "", Servers.newStore()), VaultOptions.DEFAULT);
    try (Vault local = Vault.open(scratch)) {
      local.settings().set(Setting.REMOTE_TIMEOUT, "2s");
      drive.save("/stored", "there");
      OpenFile file = other.open("/f", OpenMode.WRITE);
      Servers.control("kill", "bucket");
      try {
        write(file, 0, "kept");
        new Drive(local.vfs()).save("/f", "kept");
        assertRefused(Reason.UNAVAILABLE, "is away", file::flush);
        assertRefused(Reason.UNAVAILABLE, "is away", () -> other.read("/stored"));
        assertRefused(Reason.UNAVAILABLE, "is away", local.vfs()::sync);
        file.close();
        other.mkdir("/needs-no-bucket");
      } finally {
        Servers.control("start", "bucket");
      }
      eventually(() -> assertThat(drive.versions("/f")).containsExactly("kept"));
      eventually(() -> assertThat(local.uncommittedBytes()).isZero());
    }
    try (Vault local = Vault.open(scratch)) {
      assertThat(new Drive(local.vfs()).text("/f")).isEqualTo("kept");
    }
  }
}
