package io.vaultfs.search.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.feed.ChangeFeed;
import io.vaultfs.search.extract.Extracted;
import io.vaultfs.search.extract.Kind;
import io.vaultfs.search.worker.Reply;
import io.vaultfs.search.worker.Worker;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.text.Sizes;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Supplier;

/** Reads from the vault what the child process needs of an item. */
record TextReader(ChangeFeed feed, IndexFolder folder, Settings settings) {
  /**
   * An item's text, or the reason that it has none.
   *
   * @param problem empty also for a file that is not of a kind with text
   */
  record Reading(Worker.Text source, String problem) {
    static Reading nameOnly(String problem) {
      return new Reading(Worker.Text.NONE, problem);
    }
  }

  /** Has a document extracted if nothing with its content has been. That can end the process. */
  Reading read(Catalog catalog, Item item) {
    return read(
        item, Long.MAX_VALUE, () -> catalog.text(item).orElseGet(() -> extract(catalog, item)));
  }

  /** Extracts nothing, and reads no more of plain text than so many bytes. */
  Reading readCheaply(Catalog catalog, Item item, long maxBytes) {
    return read(item, maxBytes, () -> catalog.text(item).orElse(Extracted.of("")));
  }

  private Reading read(Item item, long maxBytes, Supplier<Extracted> document) {
    long size = item.content().size();
    // A file of one chunk is decompressed whole anyway.
    byte[] start =
        feed.read(item.content(), ChangeFeed.isOneChunk(item.content()) ? size : Kind.HEAD_BYTES);
    Kind kind = Kind.of(item.name(), Arrays.copyOf(start, Math.min(start.length, Kind.HEAD_BYTES)));
    if (kind == Kind.OTHER) {
      return Reading.nameOnly("");
    }
    if (size > kind.maxBytes()) {
      return Reading.nameOnly(
          "too large: it has "
              + Sizes.format(size)
              + " and the limit is "
              + Sizes.format(kind.maxBytes()));
    }
    if (kind == Kind.DOCUMENT) {
      Extracted text = document.get();
      return new Reading(new Worker.Text(Kind.TEXT, text.text().getBytes(UTF_8)), text.problem());
    }
    return new Reading(
        new Worker.Text(kind, start.length == size ? start : feed.read(item.content(), maxBytes)),
        "");
  }

  private Extracted extract(Catalog catalog, Item item) {
    Duration limit = settings.get(Setting.SEARCH_TIMEOUT);
    Reply<Extracted> reply =
        folder
            .worker()
            .extract(item.name(), feed.read(item.content(), Long.MAX_VALUE))
            .await(limit);
    Extracted text;
    if (reply instanceof Reply.Loss<Extracted> loss && loss.cause() == Reply.Cause.TOO_SLOW) {
      text =
          Extracted.skipped(
              "too slow: reading it took over " + settings.text(Setting.SEARCH_TIMEOUT));
    } else if (reply instanceof Reply.Loss<Extracted> loss
        && loss.cause() == Reply.Cause.OUT_OF_MEMORY) {
      text =
          Extracted.skipped(
              "too large: reading it takes over " + Worker.HEAP_MEBIBYTES + " MiB of memory");
    } else {
      text = reply.orThrow();
    }
    catalog.keepText(item, text);
    return text;
  }
}
