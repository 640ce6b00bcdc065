package io.vaultfs.fuzz;

import io.vaultfs.chunk.Hash;
import io.vaultfs.chunk.Location;
import io.vaultfs.chunk.PackScanner;
import io.vaultfs.content.ExtentFormat;
import io.vaultfs.control.Invocation;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.ChangeLog;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.Snapshots;
import io.vaultfs.history.Timeline;
import io.vaultfs.history.Version;
import io.vaultfs.seal.FolderNode;
import io.vaultfs.seal.Seal;
import io.vaultfs.search.extract.Kind;
import io.vaultfs.search.extract.PlainText;
import io.vaultfs.search.query.Query;
import io.vaultfs.search.words.WordCursor;
import io.vaultfs.source.ManifestLine;
import io.vaultfs.source.Source;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import io.vaultfs.store.Key;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Receipt;
import io.vaultfs.store.Table;
import io.vaultfs.tags.Colors;
import io.vaultfs.tags.TagExpression;
import io.vaultfs.testing.Forgery;
import io.vaultfs.text.Ages;
import io.vaultfs.text.Sizes;
import io.vaultfs.text.TimeText;
import io.vaultfs.tree.ReadOnlyVfs;
import io.vaultfs.tree.TagIndex;
import io.vaultfs.tree.TreeTables;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Feeds Jazzer's bytes to one of the parsers. Anything but a clear refusal is a finding. */
public final class Parsers {
  private static final List<Table<?>> TABLES =
      List.of(
          TreeTables.INODES,
          TreeTables.ENTRIES,
          PastRecord.TABLE,
          Location.TABLE,
          Version.TABLE,
          FormerEntry.TABLE,
          Timeline.MOMENTS,
          Timeline.CHANGED,
          Snapshots.TABLE,
          Colors.TABLE,
          Seal.TABLE,
          FolderNode.TABLE,
          ChangeLog.TABLE,
          BranchRecord.TABLE,
          Receipt.TABLE,
          Source.TABLE,
          ManifestLine.TABLE);

  static final Map<String, Consumer<byte[]>> TARGETS =
      Map.of(
          "packs", Parsers::pack,
          "records", Parsers::record,
          "control", Parsers::control,
          "queries",
              bytes ->
                  Query.parse(
                      ByteText.decode(bytes), bytes.length % 2 == 0, Instant.EPOCH, ZoneOffset.UTC),
          "tags", bytes -> TagExpression.parse(ByteText.decode(bytes)),
          "times", Parsers::times,
          "text", Parsers::text);

  private static Consumer<byte[]> target;

  private Parsers() {}

  public static void fuzzerInitialize(String[] arguments) {
    target = TARGETS.get(arguments[0]);
  }

  public static void fuzzerTestOneInput(byte[] input) {
    refusable(() -> target.accept(input));
  }

  private static void refusable(Runnable parse) {
    try {
      parse.run();
    } catch (VfsException e) {
      if (e.getMessage().isBlank()) {
        throw e;
      }
    }
  }

  /**
   * The input is a codec, a length and a payload. The rest is made to fit, or nothing would pass.
   */
  private static void pack(byte[] bytes) {
    if (bytes.length > 3) {
      byte[] payload = Arrays.copyOfRange(bytes, 3, bytes.length);
      ByteBuffer record = ByteBuffer.allocate(45 + payload.length);
      record
          .putInt(0)
          .put(bytes[0])
          .putInt(payload.length)
          .putInt(ByteBuffer.wrap(bytes).getChar(1));
      Forgery.mendChecksum(record.put(Hash.digest(payload).bytes()).put(payload));
      byte[] pack =
          ByteBuffer.allocate(bytes.length + record.limit()).put(bytes).put(record.array()).array();
      PackScanner.scan(new OnePack(pack), new PackId(1), pack.length, (hash, location) -> {});
    }
  }

  private static void record(byte[] bytes) {
    TABLES.forEach(table -> refusable(() -> table.decode(bytes)));
    refusable(() -> ExtentFormat.decodeRoot(bytes));
    refusable(() -> TreeTables.linkOfEntry(Key.wrap(bytes)));
    refusable(() -> TreeTables.linkOfParent(Key.wrap(bytes)));
    refusable(() -> TagIndex.inoOf(Key.wrap(bytes)));
  }

  private static void control(byte[] bytes) {
    try {
      Invocation.read(new DataInputStream(new ByteArrayInputStream(bytes)));
    } catch (IOException cutShort) {
      // The server hangs up on such a client.
    }
  }

  private static void times(byte[] bytes) {
    String text = ByteText.decode(bytes);
    refusable(() -> TimeText.parse(text, Instant.EPOCH, ZoneOffset.UTC));
    refusable(() -> Ages.parse(text));
    refusable(() -> Sizes.parse(text));
    Query.parse("modified:" + text, false, Instant.EPOCH, ZoneOffset.UTC);
  }

  private static void text(byte[] bytes) {
    Kind.of(Name.of("file"), bytes);
    WordCursor cursor = new WordCursor(PlainText.decode(bytes));
    while (cursor.next()) {
      if (cursor.word().isEmpty()) {
        throw new IllegalStateException("an empty word");
      }
    }
  }

  private record OnePack(byte[] bytes) implements PackStore {
    @Override
    public void read(PackId id, long offset, ByteBuffer into) {
      into.put(bytes, (int) offset, into.remaining());
    }

    @Override
    public Map<PackId, Long> list() {
      return Map.of(new PackId(1), (long) bytes.length);
    }

    @Override
    public Optional<Writer> create(PackId id) {
      throw ReadOnlyVfs.refusal();
    }

    @Override
    public void delete(PackId id) {
      throw ReadOnlyVfs.refusal();
    }

    @Override
    public void close() {}
  }
}
