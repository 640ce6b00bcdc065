package io.vaultfs.history;

import io.vaultfs.store.Batch;
import io.vaultfs.store.Commit;
import io.vaultfs.store.CommitStep;
import io.vaultfs.store.Key;
import io.vaultfs.store.Mutations;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Store;
import io.vaultfs.store.VaultClock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Notes with each commit when the vault has been open, so that the times in its records can be
 * judged later. A damaged note is passed over, which makes history seem younger.
 */
public final class SpanLog implements CommitStep {
  private static final Key CURRENT = Key.EMPTY.number(Long.MAX_VALUE);

  private static final int SPANS_LEFT_ALONE = 256;

  /** A joined span is this many times shorter than its age, so ages stay right to about 3%. */
  private static final int AGE_PER_EXTENT = 32;

  private final Store store;

  /** The last reading of this process's clock that is in the log. */
  private volatile VaultClock.@Nullable Reading noted;

  private VaultClock.@Nullable Reading noting;

  SpanLog(Store store) {
    this.store = store;
  }

  private Rows rows() {
    return store.committed().readable();
  }

  @Override
  public void contribute(Batch batch, Mutations out) {
    noting = noted;
    if (batch.readings().isEmpty()) {
      return;
    }
    List<Span> spans = new ArrayList<>();
    Optional.ofNullable(rows().get(Span.TABLE, CURRENT))
        .or(this::beforeTheLog)
        .ifPresent(spans::add);
    for (VaultClock.Reading reading : batch.readings()) {
      extend(spans, reading, noting, batch.commit());
      noting = reading;
    }
    for (int i = 0; i < spans.size(); i++) {
      out.set(
          Span.TABLE,
          i == spans.size() - 1 ? CURRENT : batch.commit().key().number(i),
          spans.get(i));
    }
  }

  @Override
  public void committed() {
    noted = noting;
  }

  /**
   * Nothing tells for how long an earlier release had the vault open, so none of that time counts.
   */
  private Optional<Span> beforeTheLog() {
    Rows rows = rows();
    List<Row<Instant>> first = rows.scan(Timeline.MOMENTS, Key.EMPTY, null, 1);
    if (first.isEmpty() || !rows.scan(Span.TABLE, Key.EMPTY, null, 1).isEmpty()) {
      return Optional.empty();
    }
    Instant start = first.get(0).value();
    Instant last = rows.get(Timeline.MOMENTS, new Commit(Timeline.LATEST.get(rows)).key());
    Instant end = last == null || last.isBefore(start) ? start : last;
    return Optional.of(new Span(new Commit(0), start, end, Duration.ZERO));
  }

  /**
   * Adds the time up to a reading. Hosts of a shared vault take turns at this, each with its own
   * clock.
   */
  private static void extend(
      List<Span> spans,
      VaultClock.Reading reading,
      VaultClock.@Nullable Reading noted,
      Commit commit) {
    Instant now = reading.now();
    Instant from = Collections.min(List.of(unnotedSince(reading, noted), now));
    Span last = spans.isEmpty() ? null : spans.get(spans.size() - 1);
    if (last == null
        || last.end().isBefore(reading.since().minus(VaultClock.TOLERANCE))
        || last.end().isAfter(now.plus(VaultClock.TOLERANCE))) {
      spans.add(new Span(commit, from, now, Duration.between(from, now)));
    } else if (now.isAfter(last.end())) {
      Duration more = Duration.between(Collections.max(List.of(from, last.end())), now);
      spans.set(
          spans.size() - 1, new Span(last.first(), last.start(), now, last.open().plus(more)));
    }
  }

  private static Instant unnotedSince(
      VaultClock.Reading reading, VaultClock.@Nullable Reading noted) {
    return noted != null && noted.since().equals(reading.since()) ? noted.now() : reading.since();
  }

  /** What the log says, together with the time that has not been noted yet. */
  public Chronology read() {
    VaultClock.Reading before = noted;
    List<Span> spans = rows().values(Span.TABLE);
    if (spans.isEmpty()) {
      beforeTheLog().ifPresent(spans::add);
    }
    VaultClock.Reading reading = store.clock().read();
    extend(spans, reading, before, store.durable().next());
    return new Chronology(spans, reading.now());
  }

  /** Commits the time for which the vault has been open with no change, unless that is short. */
  public void noteIdleTime() {
    VaultClock.Reading reading = store.clock().read();
    if (unnotedSince(reading, noted).plus(Span.UNNOTED_IDLE_TIME).isBefore(reading.now())) {
      store.update(transaction -> transaction.note(this));
      store.sync();
    }
  }

  /** Joins old neighbours, so that the log stays short. No other call of this may run meanwhile. */
  public void shorten() {
    List<Row<Span>> ended = new ArrayList<>();
    rows().range(Span.TABLE, Key.EMPTY, CURRENT).forEach(ended::add);
    if (ended.size() <= SPANS_LEFT_ALONE) {
      return;
    }
    Duration age = Duration.ZERO;
    Row<Span> later = ended.get(ended.size() - 1);
    for (int i = ended.size() - 2; i >= 0; i--) {
      Row<Span> earlier = ended.get(i);
      Optional<Span> joined = joined(earlier.value(), later.value(), age.dividedBy(AGE_PER_EXTENT));
      if (joined.isPresent()) {
        Key gone = later.key();
        store.update(
            transaction -> {
              transaction.put(Span.TABLE, earlier.key(), joined.get());
              transaction.delete(Span.TABLE, gone);
            });
        later = new Row<>(earlier.key(), joined.get());
      } else {
        age = age.plus(later.value().open()).plus(later.value().caughtUpSince(earlier.value()));
        later = earlier;
      }
    }
  }

  private static Optional<Span> joined(Span a, Span b, Duration maxExtent) {
    Instant start = Collections.min(List.of(a.start(), b.start()));
    Instant end = Collections.max(List.of(a.end(), b.end()));
    Duration extent = Duration.between(start, end);
    Duration open = a.open().plus(b.open()).plus(b.caughtUpSince(a));
    return extent.compareTo(maxExtent) > 0
        ? Optional.empty()
        : Optional.of(new Span(a.first(), start, end, Collections.min(List.of(open, extent))));
  }
}
