package io.vaultfs.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.Reason;
import io.vaultfs.testing.VaultTest;
import io.vaultfs.tree.Event;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChangeLogTest extends VaultTest {
  private long cursor;

  private List<String> news() {
    sync();
    ChangeLog log = vault.history().changeLog();
    List<String> lines = new ArrayList<>();
    while (cursor < log.end()) {
      for (ChangeLog.Entry entry : log.after(cursor)) {
        assertThat(entry.cursor()).isEqualTo(++cursor);
        Event event = entry.event();
        lines.add(
            event.kind()
                + (event.from() == null ? "" : " " + event.from())
                + " "
                + event.path()
                + String.join("+", event.tags()));
      }
    }
    return lines;
  }

  @Test
  void tellsOfEachChangeByThePathOfItsTime() {
    drive.mkdir("/d");
    drive.save("/d/f", "one");
    drive.move("/d", "/e");
    drive.read("/e/f");
    vault.tags().add(List.of("=a", "b"), List.of(path("/e/f")));
    drive.remove("/e");

    assertThat(news())
        .containsExactly(
            "CREATED /d",
            "CREATED /d/f",
            "SAVED /d/f",
            "MOVED /d /e",
            "TAGGED /e/f=a+b",
            "DELETED /e/f",
            "DELETED /e");
  }

  @Test
  void hasNoGapOrRepeatAcrossCrashesAndRefusals() {
    IntStream.range(0, 700).forEach(i -> drive.mkdir("/" + i));
    assertRefused(Reason.EXISTS, "exists", () -> drive.mkdir("/1"));
    sync();
    drive.mkdir("/lost");
    crash();
    drive.mkdir("/700");

    assertThat(news())
        .isEqualTo(IntStream.rangeClosed(0, 700).mapToObj(i -> "CREATED /" + i).toList());
    assertThat(vault.history().changeLog().after(600).get(0).event().path())
        .isEqualTo(path("/600"));
  }

  @Test
  void rollbackTellsOfWhatItChanged() {
    drive.save("/f", "one");
    drive.save("/g", "one");
    vault.history().snapshots().create("s");
    drive.save("/f", "two");
    drive.move("/g", "/h");
    drive.mkdir("/d");
    news();

    vault.restorer().rollBack("s", ZoneOffset.UTC);
    assertThat(news()).containsExactlyInAnyOrder("SAVED /f", "MOVED /h /g", "DELETED /d");
  }

  @Test
  void saysWhenTheCursorIsPrunedOrForeign() {
    drive.mkdir("/a", "/b");
    forgetHistory(1);
    drive.mkdir("/c");

    assertRefused(
        Reason.NOT_FOUND,
        "pruned past the cursor 0; look at the files afresh, then go on from 2",
        this::news);
    cursor = 2;
    assertThat(news()).containsExactly("CREATED /c");
    assertRefused(
        Reason.OUT_OF_RANGE, "not of this vault", () -> vault.history().changeLog().after(4));
  }
}
