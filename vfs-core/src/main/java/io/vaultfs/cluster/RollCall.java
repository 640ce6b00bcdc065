package io.vaultfs.cluster;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import io.vaultfs.store.SharedStore;
import io.vaultfs.store.StoredRows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Lets one host learn what all have in use. A host answers once it has caught up with the call and
 * committed all that was written before, so whatever it opens later was still there at the call.
 */
public final class RollCall {
  private static final Counter LAST_CALL = new Counter("roll-call");

  /** The lease of the host that is collecting, or 0. */
  private static final Counter COLLECTOR = new Counter("collector");

  private static final Duration POLL = Duration.ofMillis(20);

  private final Cluster cluster;
  private final SharedBackend backend;
  private final SharedStore store;
  private final Leases leases;
  private final List<Supplier<List<Key>>> inodes = new CopyOnWriteArrayList<>();
  private final List<Supplier<List<Key>>> contents = new CopyOnWriteArrayList<>();
  private volatile Consumer<Boolean> onCollecting = on -> {};

  // Used by the one thread that answers.
  private List<Long> answered = List.of();
  private boolean collecting;

  RollCall(Cluster cluster, SharedBackend backend, SharedStore store, Leases leases) {
    this.cluster = cluster;
    this.backend = backend;
    this.store = store;
    this.leases = leases;
  }

  /** See {@link Answer}. */
  public void reportInodes(Supplier<List<Key>> source) {
    inodes.add(source);
  }

  public void reportContents(Supplier<List<Key>> source) {
    contents.add(source);
  }

  /** Is told whether some host is collecting: before each answer, and when that is over. */
  public void onCollecting(Consumer<Boolean> listener) {
    onCollecting = listener;
  }

  /** Holds a call by which all hosts also learn that this one is collecting. */
  public Answer beginCollection() {
    store.update(transaction -> transaction.put(Counter.TABLE, COLLECTOR.key(), cluster.lease()));
    return hold();
  }

  public void endCollection(long lease) {
    store.update(
        transaction -> {
          if (COLLECTOR.get(transaction) == lease) {
            transaction.delete(Counter.TABLE, COLLECTOR.key());
          }
        });
  }

  /** Waits until each host has answered or lost its lease, and returns the answers as one. */
  public Answer hold() {
    long call = store.write(transaction -> LAST_CALL.add(transaction, 1));
    long deadline = System.nanoTime() + cluster.longestSilence().toNanos();
    Rows rows = new StoredRows(backend);
    Answer all = new Answer(call, new ArrayList<>(), new ArrayList<>());
    for (Host host : leases.list()) {
      while (leases.isHeld(host.lease())) {
        Answer answer = rows.get(Answer.TABLE, Host.key(host.lease()));
        if (answer != null && answer.call() >= call) {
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
  void answerIfCalled() {
    Host self = cluster.self();
    long call = LAST_CALL.get(store.committed());
    if (!answered.equals(List.of(self.lease(), call))) {
      store.betweenTransactions(this::noteCollecting);
      store.sync();
      store.betweenTransactions(() -> {});
      Answer answer = new Answer(call, gather(inodes), gather(contents));
      backend.commit(
          new StorageCommand(
              List.of(self.cell()), List.of(Answer.TABLE.cell(Host.key(self.lease()), answer))));
      answered = List.of(self.lease(), call);
    } else if (collecting && !isCollecting()) {
      store.betweenTransactions(this::noteCollecting);
    }
  }

  private void noteCollecting() {
    store.catchUp();
    collecting = isCollecting();
    // A collector that has just lost its lease may have removed chunks up to then.
    store.catchUp();
    onCollecting.accept(collecting);
  }

  private boolean isCollecting() {
    long collector = COLLECTOR.get(store.committed());
    return collector != 0 && leases.isHeld(collector);
  }

  private static List<Key> gather(List<Supplier<List<Key>>> sources) {
    return sources.stream().flatMap(source -> source.get().stream()).toList();
  }
}
