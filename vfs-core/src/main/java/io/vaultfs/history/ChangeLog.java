package io.vaultfs.history;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Batch;
import io.vaultfs.store.CommitStep;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Deletions;
import io.vaultfs.store.Key;
import io.vaultfs.store.Mutations;
import io.vaultfs.store.Row;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import io.vaultfs.tree.Event;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The events of all branches, numbered from 1 without a gap. Each commit appends its own. */
public final class ChangeLog implements CommitStep {
  /** Keyed by the number of the last event in the value. */
  public static final Table<List<Event>> TABLE = Table.plain("events", EventFormat.SERIALIZER);

  public static final Counter LAST_EVENT = new Counter("event", TABLE);

  private static final int EVENTS_PER_ROW = 512;

  private final Store store;

  ChangeLog(Store store) {
    this.store = store;
  }

  /** An event, and the cursor from which to go on after it. */
  public record Entry(long cursor, Event event) {}

  @Override
  public void contribute(Batch batch, Mutations out) {
    List<Event> events = batch.notes(Event.class);
    if (!events.isEmpty()) {
      long last = end();
      for (int from = 0; from < events.size(); from += EVENTS_PER_ROW) {
        int to = Math.min(events.size(), from + EVENTS_PER_ROW);
        out.set(TABLE, Key.EMPTY.number(last + to), events.subList(from, to));
      }
      LAST_EVENT.set(out, last + events.size());
    }
  }

  /** The cursor of the last durable event. */
  public long end() {
    return LAST_EVENT.get(store.committed());
  }

  /** The next few durable events after a cursor. It fails if some have been pruned. */
  public List<Entry> after(long cursor) {
    long end = end();
    if (cursor < 0 || cursor > end) {
      throw new VfsException(
          Reason.OUT_OF_RANGE,
          "the cursor " + cursor + " is not of this vault, whose log ends at " + end);
    }
    List<Row<List<Event>>> next =
        cursor == end
            ? List.of()
            : store.committed().scan(TABLE, Key.EMPTY.number(cursor + 1), null, 1);
    List<Event> events = next.isEmpty() ? List.of() : next.get(0).value();
    long before = next.isEmpty() ? end : next.get(0).key().parse().number() - events.size();
    if (before > cursor) {
      throw new VfsException(
          Reason.NOT_FOUND,
          "the log has been pruned past the cursor "
              + cursor
              + "; look at the files afresh, then go on from "
              + before);
    }
    return IntStream.range((int) (cursor - before), events.size())
        .mapToObj(i -> new Entry(before + i + 1, events.get(i)))
        .toList();
  }

  /** Deletes the rows, from the start of the log, whose events all have a time that is old. */
  public void prune(Predicate<Instant> isOld, Deletions deletions) {
    for (Row<List<Event>> row : store.committed().all(TABLE, Key.EMPTY)) {
      if (!row.value().stream().map(Event::time).allMatch(isOld)) {
        break;
      }
      deletions.delete(TABLE, row.key());
    }
  }
}
