package io.vaultfs.history;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Batch;
import io.vaultfs.store.Commit;
import io.vaultfs.store.CommitStep;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Key;
import io.vaultfs.store.Mutations;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import io.vaultfs.store.VaultClock;
import io.vaultfs.support.Fields;
import io.vaultfs.tree.Branch;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The commits whose tree can still be read, each with its time and the inodes it changed. The
 * inodes make a comparison of two commits cost what changed between them.
 */
public final class Timeline implements CommitStep {
  /** Keyed by commit. */
  public static final Table<Instant> MOMENTS =
      Table.plain("commits", Serializer.of(8, Fields::writeTime, Fields::readTime));

  /** Commit, branch, inode number divided by 1,024; the value has a bit for each remainder. */
  public static final Table<BitSet> CHANGED =
      Table.plain(
          "changed",
          Serializer.of(
              9,
              (out, bits) -> Fields.writeBytes(out, bits.toByteArray()),
              in -> BitSet.valueOf(Fields.readBytes(in))));

  /** The last commit that changed the tree. */
  public static final Counter LATEST = new Counter("moment", MOMENTS);

  private static final int BLOCK_INODES = 1024;

  private final Store store;

  private final SpanLog spans;

  public Timeline(Store store) {
    this.store = store;
    this.spans = new SpanLog(store);
  }

  public SpanLog spans() {
    return spans;
  }

  @Override
  public void contribute(Batch batch, Mutations out) {
    Map<Key, BitSet> blocks = new TreeMap<>();
    Branch.changedInodes(batch).forEach(key -> mark(blocks, batch.commit(), key));
    for (StagedFolders.Shown shown : batch.notes(StagedFolders.Shown.class)) {
      for (long ino = shown.first().value(); ino <= shown.last().value(); ino++) {
        mark(blocks, batch.commit(), shown.branch().id(), ino);
      }
    }
    if (!blocks.isEmpty() || Branch.isAnyChangedBy(batch)) {
      blocks.forEach((key, bits) -> out.set(CHANGED, key, bits));
      // Within a span, times never go back even if the clock does, so that they can be searched.
      Rows rows = store.committed().readable();
      Instant last = rows.get(MOMENTS, new Commit(LATEST.get(rows)).key());
      Instant time = batch.time();
      out.set(
          MOMENTS,
          batch.commit().key(),
          last != null && time.isBefore(last) && !time.isBefore(last.minus(VaultClock.TOLERANCE))
              ? last
              : time);
      LATEST.set(out, batch.commit().number());
    }
  }

  private static void mark(Map<Key, BitSet> blocks, Commit commit, Key key) {
    try {
      Key.Parser parts = key.parse();
      mark(blocks, commit, parts.number(), parts.number() & Long.MAX_VALUE);
    } catch (VfsException damagedKey) {
      // A repair is deleting it, and it names no inode.
    }
  }

  private static void mark(Map<Key, BitSet> blocks, Commit commit, long branch, long ino) {
    Key block = commit.key().number(branch).number(ino / BLOCK_INODES);
    blocks.computeIfAbsent(block, k -> new BitSet()).set((int) (ino % BLOCK_INODES));
  }

  /** The last durable moment. It is never pruned. */
  public Moment latest() {
    Moment latest = firstFrom(store.committed(), LATEST.get(store.committed()));
    if (latest == null) {
      throw VfsException.damaged(
          "the latest state is not listed as kept; run 'vaultfs fsck --repair'");
    }
    return latest;
  }

  Moment earliest() {
    return Objects.requireNonNullElseGet(firstFrom(readable(), 0), this::latest);
  }

  public List<Moment> all() {
    return all(store.committed());
  }

  public static List<Moment> all(Rows rows) {
    List<Moment> moments = new ArrayList<>();
    rows.all(MOMENTS, Key.EMPTY, Moment::of).forEach(moments::add);
    return moments;
  }

  /** Null if the commit is not kept. */
  public static @Nullable Instant timeOf(Rows rows, Commit commit) {
    return rows.get(MOMENTS, commit.key());
  }

  /** Lists a state as kept again, for a repair. */
  public static void keep(Transaction transaction, Commit commit, Instant time) {
    transaction.put(MOMENTS, commit.key(), time);
  }

  public boolean isKept(Commit commit) {
    return store.committed().get(MOMENTS, commit.key()) != null;
  }

  /** The state at a time or, if that is no longer kept, the nearest earlier one. */
  public Optional<Moment> at(Instant time) {
    Instant latest = latest().time();
    if (time.isAfter(latest) || latest.isAfter(store.now())) {
      store.sync();
    }
    Chronology.Stretch stretch = spans.read().stretchAt(time);
    Moment best = null;
    long low = 0;
    long high = store.durable().number();
    while (low <= high) {
      long middle = (low + high) >>> 1;
      Moment found = firstFrom(readable(), middle);
      if (found == null
          || found.commit().compareTo(stretch.end()) >= 0
          || (found.commit().compareTo(stretch.first()) >= 0 && found.time().isAfter(time))) {
        high = middle - 1;
      } else {
        best = found;
        low = found.commit().number() + 1;
      }
    }
    return Optional.ofNullable(best);
  }

  private Rows readable() {
    return store.committed().readable();
  }

  /** The first kept state from a commit on. */
  public static @Nullable Moment firstFrom(Rows source, long number) {
    List<Row<Instant>> rows = source.scan(MOMENTS, new Commit(number).key(), null, 1);
    return rows.isEmpty() ? null : Moment.of(rows.get(0));
  }

  /** The inodes that commits after {@code from}, up to and including {@code to}, changed. */
  public NavigableSet<Ino> changedBetween(Branch branch, Commit from, Commit to) {
    NavigableSet<Ino> changed = new TreeSet<>();
    for (Row<BitSet> row : store.committed().range(CHANGED, from.next().key(), to.next().key())) {
      Key.Parser parts = row.key().parse();
      parts.number();
      if (parts.number() == branch.id()) {
        long first = parts.number() * BLOCK_INODES;
        row.value().stream()
            .filter(bit -> first + bit > 0)
            .forEach(bit -> changed.add(new Ino(first + bit)));
      }
    }
    return changed;
  }

  /** What can stand for a record of changes that is lost: each of its inodes may have changed. */
  public static BitSet allChanged() {
    BitSet bits = new BitSet();
    bits.set(0, BLOCK_INODES);
    return bits;
  }

  /** Drops a moment. What it changed is counted towards the next one that is kept. */
  public static void drop(Transaction transaction, Commit commit, Commit nextKept) {
    transaction.delete(MOMENTS, commit.key());
    for (Row<BitSet> row : transaction.all(CHANGED, commit.key())) {
      Key.Parser parts = row.key().parse();
      parts.number();
      Key key = nextKept.key().number(parts.number()).number(parts.number());
      BitSet bits = new BitSet();
      bits.or(row.value());
      bits.or(Objects.requireNonNullElse(transaction.get(CHANGED, key), bits));
      transaction.put(CHANGED, key, bits);
      transaction.delete(CHANGED, row.key());
    }
  }
}
