package io.vaultfs.store;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.Threads;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Sees to it that a request with an id is carried out once, however often it is sent. */
public final class Receipts {
  private static final int MAX_ID_BYTES = 255;

  /** A change is made far below the command that asked for it, but always on that one's thread. */
  private static final ThreadLocal<Consumer<Transaction>> SETTLER = new ThreadLocal<>();

  private final Store store;
  private final Set<Key> running = ConcurrentHashMap.newKeySet();

  public Receipts(Store store) {
    this.store = store;
  }

  /**
   * Says that this transaction is the one that carries out the request, if there is one. Work that
   * would do harm if repeated calls it, so that not even a crash can part the change from its
   * receipt.
   */
  public static void settle(Transaction transaction) {
    Optional.ofNullable(SETTLER.get()).ifPresent(settler -> settler.accept(transaction));
  }

  /**
   * Runs work, unless it has run under this id. A failure that changed nothing leaves no receipt.
   *
   * @param work returns its receipt
   * @param onRepeat is given the earlier receipt instead
   */
  public int once(String id, String request, Supplier<Receipt> work, Consumer<Receipt> onRepeat) {
    byte[] bytes = ByteText.encode(id);
    if (bytes.length == 0 || bytes.length > MAX_ID_BYTES || id.indexOf(0) >= 0) {
      throw new VfsException(Reason.INVALID, "a request id has 1 to 255 bytes");
    }
    Key key = Key.EMPTY.text(bytes);
    while (!running.add(key)) {
      Threads.sleep(Duration.ofMillis(20));
    }
    try {
      Receipt earlier = store.present().get(Receipt.TABLE, key);
      if (earlier == null) {
        return run(key, request, work);
      }
      if (!earlier.request().equals(request)) {
        throw new VfsException(
            Reason.EXISTS,
            "the request id '"
                + id
                + "' was used for another command; repeat that one exactly, or choose a new id for this one");
      }
      store.sync();
      onRepeat.accept(earlier);
      return earlier.status();
    } finally {
      running.remove(key);
    }
  }

  private int run(Key key, String request, Supplier<Receipt> work) {
    AtomicBoolean settled = new AtomicBoolean();
    SETTLER.set(
        transaction -> {
          if (!settled.get() && transaction.get(Receipt.TABLE, key) != null) {
            throw new VfsException(
                Reason.BUSY,
                "another host has just carried this request out; send it again for the answer");
          }
          transaction.put(Receipt.TABLE, key, new Receipt(transaction.now(), request, 0, ""));
          transaction.afterwards(() -> settled.set(true));
        });
    try {
      Receipt receipt = work.get();
      if (receipt.status() == 0) {
        store.update(transaction -> transaction.put(Receipt.TABLE, key, receipt));
        store.sync();
      }
      return receipt.status();
    } finally {
      SETTLER.remove();
    }
  }

  /** Deletes the receipts whose time passes a test. */
  public static void prune(Rows rows, Predicate<Instant> isOld, Deletions deletions) {
    for (Row<Receipt> row : rows.all(Receipt.TABLE, Key.EMPTY)) {
      if (isOld.test(row.value().time())) {
        deletions.delete(Receipt.TABLE, row.key());
      }
    }
  }

  /** Drops the answers, which may name files. No request is carried out again for that. */
  public static void forgetOutputs(Rows rows, Deletions changes) {
    for (Row<Receipt> row : rows.all(Receipt.TABLE, Key.EMPTY)) {
      Receipt old = row.value();
      Receipt silent = new Receipt(old.time(), old.request(), old.status(), "");
      changes.add(transaction -> transaction.put(Receipt.TABLE, row.key(), silent));
    }
  }
}
