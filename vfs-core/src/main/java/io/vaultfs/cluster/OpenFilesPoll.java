package io.vaultfs.cluster;

import io.vaultfs.content.ExtentFormat;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import io.vaultfs.store.StoredRows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Lets one host learn what all have in use. A host answers once it has caught up with the poll and
 * committed all that was written before, so whatever it opens later was still there at the poll.
 */
final class OpenFilesPoll {
  private static final Counter LAST_POLL = new Counter("roll-call");

  /** The lease of the host that is collecting, or 0. */
  private static final Counter COLLECTOR = new Counter("collector");

  private static final Duration POLL = Duration.ofMillis(20);

  private final Cluster cluster;
  private final SharedBackend backend;
  private final SharedStore store;
  private final Leases leases;

  // Used by the one thread that answers.
  private List<Long> answered = List.of();
  private boolean collecting;

  OpenFilesPoll(Cluster cluster, SharedBackend backend, SharedStore store, Leases leases) {
    this.cluster = cluster;
    this.backend = backend;
    this.store = store;
    this.leases = leases;
  }

  /** Holds a poll by which all hosts also learn that this one is collecting. */
  public OpenFilesReport beginCollection() {
    store.update(transaction -> COLLECTOR.put(transaction, cluster.lease()));
    return hold();
  }

  public void endCollection(long lease) {
    store.update(
        transaction -> {
          if (COLLECTOR.get(transaction) == lease) {
            COLLECTOR.clear(transaction);
          }
        });
  }

  /** Waits until each host has answered or lost its lease, and returns the answers as one. */
  public OpenFilesReport hold() {
    long number = store.write(transaction -> LAST_POLL.add(transaction, 1));
    long deadline = System.nanoTime() + cluster.longestSilence().toNanos();
    Rows rows = new StoredRows(backend);
    OpenFilesReport all = new OpenFilesReport(number, new ArrayList<>(), new ArrayList<>());
    for (Host host : leases.list()) {
      while (leases.isHeld(host.lease())) {
        OpenFilesReport answer = rows.get(OpenFilesReport.TABLE, Host.key(host.lease()));
        if (answer != null && answer.number() >= number) {
          all.inodes().addAll(answer.inodes());
          all.contents().addAll(answer.contents());
          break;
        }
        if (System.nanoTime() - deadline > 0) {
          throw new VfsException(
              Reason.BUSY,
              "the host "
                  + host.name()
                  + " does not say what it has open; see its log, and try again");
        }
        cluster.pause(POLL);
      }
    }
    return all;
  }

  /** Call it often, from one thread. */
  void answerIfPolled() {
    Host self = cluster.self();
    long number = LAST_POLL.get(store.committed());
    if (!answered.equals(List.of(self.lease(), number))) {
      store.betweenTransactions(this::noteCollecting);
      store.sync();
      store.betweenTransactions(() -> {});
      OpenFilesReport answer =
          new OpenFilesReport(
              number,
              cluster.participants().stream().flatMap(Participant::inodesInUse).toList(),
              cluster.participants().stream()
                  .flatMap(Participant::contentsInUse)
                  .map(root -> Key.wrap(ExtentFormat.encodeRoot(root)))
                  .toList());
      backend.commit(
          new StorageCommand(
              List.of(self.cell()),
              List.of(OpenFilesReport.TABLE.cell(Host.key(self.lease()), answer))));
      answered = List.of(self.lease(), number);
    } else if (collecting && !isCollecting()) {
      store.betweenTransactions(this::noteCollecting);
    }
  }

  private void noteCollecting() {
    store.catchUp();
    collecting = isCollecting();
    // A collector that has just lost its lease may have removed chunks up to then.
    store.catchUp();
    cluster.participants().forEach(each -> each.collecting(collecting));
  }

  private boolean isCollecting() {
    long collector = COLLECTOR.get(store.committed());
    return collector != 0 && leases.isHeld(collector);
  }
}
