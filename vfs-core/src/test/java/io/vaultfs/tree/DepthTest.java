package io.vaultfs.tree;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.RenameMode;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.ChangeLog;
import io.vaultfs.history.DeletedFile;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.VaultTest;
import io.vaultfs.vault.Inside;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** Deep trees. The cost of an operation is counted in calls to the backend. */
class DepthTest extends VaultTest {
  private static final Name D = Name.of("d");
  private static final NewFile FOLDER = NewFile.directory(Drive.ACCESS);

  /** The folders by level, from the root. They are made past the limit, as older vaults could. */
  private List<Ino> nest(int levels) {
    List<Ino> folders = new ArrayList<>(List.of(Ino.ROOT));
    for (int level = 0; level < levels; level++) {
      Link link = new Link(folders.get(level), D);
      folders.add(
          Inside.tree(vault)
              .write(tree -> Inside.tree(vault).namespace().recreate(tree, link, FOLDER)));
    }
    return folders;
  }

  private static Link in(Ino folder, String name) {
    return new Link(folder, Name.of(name));
  }

  private long callsOf(Runnable work) {
    AtomicLong calls = new AtomicLong();
    spy.onCall(call -> calls.incrementAndGet());
    work.run();
    spy.onCall(call -> {});
    return calls.get();
  }

  @Test
  void foldersEndAtTheLimit() {
    List<Ino> folders = nest(Namespace.MAX_DEPTH + 2);
    Ino last = folders.get(Namespace.MAX_DEPTH);
    Ino above = folders.get(Namespace.MAX_DEPTH - 1);
    drive.mkdir("/other");

    drive.vfs().create(in(above, "fits"), FOLDER);
    drive.vfs().create(in(last, "file"), NewFile.file(Drive.ACCESS));
    List<Runnable> tooDeep =
        List.of(
            () -> drive.vfs().create(in(last, "new"), FOLDER),
            () -> drive.vfs().rename(drive.link("/other"), in(last, "new"), RenameMode.REPLACE),
            () -> drive.vfs().rename(in(last, "file"), drive.link("/other"), RenameMode.EXCHANGE));
    tooDeep.forEach(each -> assertRefused(Reason.NAME_TOO_LONG, "4,096 levels", each));
    assertRefused(
        Reason.INVALID,
        "into itself",
        () -> drive.vfs().rename(drive.link("/d"), in(above, "new"), RenameMode.REPLACE));

    Link deepest = new Link(folders.get(Namespace.MAX_DEPTH + 1), D);
    drive.vfs().rename(deepest, in(last, "up"), RenameMode.REPLACE);
    drive.move("/d/d/d", "/short");
    assertThat(drive.vfs().create(in(last, "new"), FOLDER).links()).isEqualTo(2);
  }

  @Test
  void workAtTheBottomDoesNotReadTheWayUp() {
    Ino bottom = nest(3000).get(3000);
    drive.vfs().create(in(bottom, "a"), FOLDER);
    Ino b = drive.vfs().create(in(bottom, "b"), FOLDER).ino();
    sync();

    long calls =
        callsOf(
            () -> {
              drive.vfs().create(in(b, "file"), NewFile.file(Drive.ACCESS));
              drive.vfs().rename(in(bottom, "b"), in(bottom, "c"), RenameMode.REPLACE);
              drive.vfs().rename(in(bottom, "a"), in(b, "a"), RenameMode.REPLACE);
              drive.vfs().unlink(in(b, "file"));
            });

    assertThat(calls).isLessThan(100);
  }

  @Test
  void aDeletedTreeIsListedAndWalkedInStepsThatFollowItsSize() {
    int levels = 6000;
    List<Ino> folders = nest(levels);
    drive.vfs().create(in(folders.get(levels), "last"), NewFile.file(Drive.ACCESS));
    drive.vfs().unlink(in(folders.get(levels), "last"));
    for (int level = levels - 1; level >= 0; level--) {
      drive.vfs().removeDirectory(new Link(folders.get(level), D));
    }
    sync();
    String file = "/d".repeat(levels) + "/last";

    long calls =
        callsOf(
            () -> {
              assertThat(vault.history().deleted(VaultPath.ROOT))
                  .extracting(DeletedFile::path)
                  .containsExactly(path(file));
              assertThat(drive.text("/.vault/deleted" + file)).isEmpty();
            });

    assertThat(calls).isLessThan(20L * levels);
  }

  @Test
  void theLogGivesBackPathsThatShareAnyPartOfTheirStart() {
    List<String> paths =
        List.of("/ab", "/ab/c", "/ab/cd", "/a", "/a/b", "/ab/c/é", "/ab/c/è", "/ab/c/è/x", "/abc");
    paths.forEach(drive::mkdir);
    drive.move("/ab", "/a/b/ab");
    drive.mkdir("/a/b/ab/c/new");
    reopen();

    List<String> expected = new ArrayList<>(paths);
    expected.addAll(List.of("/a/b/ab", "/a/b/ab/c/new"));
    assertThat(vault.history().changeLog().after(0))
        .extracting(ChangeLog.Entry::event)
        .extracting(event -> event.path().toString())
        .isEqualTo(expected);
  }

  @Test
  void pathsCompareAsTheirNamesDo() {
    Random random = new Random(1);
    List<VaultPath> paths = new ArrayList<>(List.of(VaultPath.ROOT));
    for (int i = 0; i < 100; i++) {
      VaultPath longer =
          paths.get(random.nextInt(paths.size())).resolve(Name.of("n" + random.nextInt(2)));
      paths.add(random.nextBoolean() ? longer : new VaultPath(longer.names()));
    }
    for (VaultPath a : paths) {
      for (VaultPath b : paths) {
        int order = Comparator.comparing(VaultPath::toString).compare(a, b);
        assertThat(Integer.signum(a.compareTo(b))).isEqualTo(Integer.signum(order));
        assertThat(a.equals(b)).isEqualTo(order == 0);
        assertThat(a.startsWith(b)).isEqualTo(a.toString().startsWith(b.toString()));
      }
    }
  }
}
