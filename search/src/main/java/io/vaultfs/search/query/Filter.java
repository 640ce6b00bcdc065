package io.vaultfs.search.query;

import io.vaultfs.feed.FileRecord;
import java.time.Instant;

/** A condition on a file that the vault answers, so that it is never out of date. */
public sealed interface Filter {
  boolean accepts(FileRecord file);

  /** {@code tag:}, with the tag in canonical form. */
  record Tagged(String tag) implements Filter {
    @Override
    public boolean accepts(FileRecord file) {
      return file.tags().contains(tag);
    }
  }

  /** {@code modified:}, from one moment up to, but not including, another. */
  record Modified(Instant from, Instant until) implements Filter {
    @Override
    public boolean accepts(FileRecord file) {
      Instant time = file.modified();
      return !time.isBefore(from) && time.isBefore(until);
    }
  }

  /** A filter with a minus before it. */
  record Not(Filter inner) implements Filter {
    @Override
    public boolean accepts(FileRecord file) {
      return !inner.accepts(file);
    }
  }
}
