package io.vaultfs.history;

import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Key;
import io.vaultfs.store.Receipts;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import io.vaultfs.support.Fields;
import io.vaultfs.text.TimeText;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Makes, finds and deletes snapshots. None of it depends on the size of the tree. */
public final class Snapshots {
  /** Keyed by name. */
  public static final Table<Snapshot> TABLE =
      Table.plain("snapshots", Serializer.of(10, Snapshots::write, Snapshots::read));

  private static final int MAX_NAMES_IN_ERROR = 20;

  private final Store store;
  private final Timeline timeline;

  Snapshots(Store store, Timeline timeline) {
    this.store = store;
    this.timeline = timeline;
  }

  /** Pins all that has been written so far, durably. */
  public Snapshot create(String text) {
    return create(text, Receipts::settle);
  }

  /** {@code alongside} runs in the transaction that makes it. */
  public Snapshot create(String text, Consumer<Transaction> alongside) {
    Name name = checkedName(text, "snapshot");
    store.sync();
    Snapshot snapshot =
        store.write(
            transaction -> {
              if (transaction.get(TABLE, key(name)) != null) {
                throw new VfsException(
                    Reason.EXISTS,
                    "the snapshot '" + name + "' exists; delete it or choose another name");
              }
              // Pruning chooses under the store's lock too, so it sees this pin or spares the
              // commit.
              Snapshot made = new Snapshot(name, timeline.latest().commit(), transaction.now());
              put(transaction, made);
              alongside.accept(transaction);
              return made;
            });
    store.sync();
    return snapshot;
  }

  /** Pins the last durable state as {@code before-ACTION-TIME}, by the action's own transaction. */
  public Snapshot before(String action, Transaction transaction, ZoneId zone) {
    String stem = "before-" + action + "-" + TimeText.formatForName(transaction.now(), zone);
    Name name = Name.of(stem);
    for (int n = 2; transaction.get(TABLE, key(name)) != null; n++) {
      name = Name.of(stem + "-" + n);
    }
    Snapshot made = new Snapshot(name, timeline.latest().commit(), transaction.now());
    put(transaction, made);
    return made;
  }

  /** Pins a commit that the caller is keeping from being pruned. */
  public static void put(Transaction transaction, Snapshot snapshot) {
    transaction.put(TABLE, key(snapshot.name()), snapshot);
  }

  static Name checkedName(String text, String what) {
    try {
      return Name.of(text);
    } catch (VfsException e) {
      throw new VfsException(
          Reason.INVALID,
          "'"
              + text
              + "' cannot name a "
              + what
              + ": it must do as a folder's name, of 1 to 255 bytes",
          e);
    }
  }

  public void delete(String name) {
    Snapshot snapshot = get(name);
    store.update(
        transaction -> {
          transaction.delete(TABLE, key(snapshot.name()));
          Receipts.settle(transaction);
        });
    store.sync();
  }

  public Optional<Snapshot> find(Name name) {
    return Optional.ofNullable(store.present().get(TABLE, key(name)));
  }

  /** Fails with a list of the snapshots that there are. */
  public Snapshot get(String name) {
    return find(checkedName(name, "snapshot")).orElseThrow(() -> unknown(name));
  }

  private VfsException unknown(String name) {
    List<String> names = list().stream().map(snapshot -> snapshot.name().toString()).toList();
    int hidden = Math.max(0, names.size() - MAX_NAMES_IN_ERROR);
    String known =
        names.isEmpty()
            ? "there are none; make one with 'vaultfs snapshot create'"
            : "there are: "
                + String.join(", ", names.subList(hidden, names.size()))
                + (hidden == 0 ? "" : " and " + hidden + " older");
    return new VfsException(Reason.NOT_FOUND, "no snapshot is named '" + name + "'; " + known);
  }

  /** Oldest first, and without any whose record is damaged. */
  public List<Snapshot> list() {
    return list(store.present().readable());
  }

  public static List<Snapshot> list(Rows rows) {
    List<Snapshot> snapshots = rows.values(TABLE);
    snapshots.sort(Comparator.comparing(Snapshot::commit).thenComparing(Snapshot::time));
    return snapshots;
  }

  private static Key key(Name name) {
    return Key.EMPTY.text(name.bytes());
  }

  private static void write(Output out, Snapshot snapshot) {
    Fields.writeBytes(out, snapshot.name().bytes());
    Fields.writeNumber(out, snapshot.commit().number());
    Fields.writeTime(out, snapshot.time());
  }

  /** What stands in the place of the commit in a snapshot's record, however damaged the rest is. */
  public static Commit commitIn(Name name, byte[] stored) {
    int at = 1 + Output.varIntLength(name.bytes().length, true) + name.bytes().length;
    try {
      return new Commit(
          Math.max(
              0,
              Fields.readNumber(
                  new Input(
                      Arrays.copyOfRange(stored, Math.min(at, stored.length), stored.length)))));
    } catch (KryoException e) {
      throw VfsException.damaged("the snapshot's record is cut short");
    }
  }

  private static Snapshot read(Input in) {
    return new Snapshot(
        Name.of(Fields.readBytes(in)), new Commit(Fields.readNumber(in)), Fields.readTime(in));
  }
}
