package io.vaultfs.source;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Transaction;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The lines of one source, and which of them has each name in the vault. For one sync. */
final class Manifest {
  private final Source source;
  private final Map<Long, ManifestLine> lines = new LinkedHashMap<>();
  private final Map<Link, Long> owners = new HashMap<>();

  /** See {@link ManifestLine#HELD}. */
  private final Map<Long, Long> holders = new HashMap<>();

  private long lastNumber;

  Manifest(Rows rows, Source source) {
    this.source = source;
    rows.all(ManifestLine.TABLE, Key.EMPTY.number(source.id()))
        .forEach(row -> remember(row.value()));
    for (Row<Long> row : rows.all(ManifestLine.HELD, Key.EMPTY.number(source.id()))) {
      Key.Parser key = row.key().parse();
      key.number();
      long number = key.number();
      holders.put(number, row.value());
      // A purge leaves a mark without its line, and no new line must inherit it.
      lastNumber = Math.max(lastNumber, Math.max(number, row.value()));
    }
  }

  private void remember(ManifestLine line) {
    forget(line.number());
    lines.put(line.number(), line);
    owners.put(line.link(), line.number());
    lastNumber = Math.max(lastNumber, line.number());
  }

  private void forget(long number) {
    Optional.ofNullable(lines.remove(number)).ifPresent(old -> owners.remove(old.link(), number));
  }

  List<ManifestLine> lines() {
    return List.copyOf(lines.values());
  }

  /** A line as it is by now, unless it has been dropped. */
  @Nullable ManifestLine current(@Nullable ManifestLine line) {
    return line == null ? null : lines.get(line.number());
  }

  @Nullable ManifestLine owner(Link link) {
    Long number = owners.get(link);
    return number == null ? null : lines.get(number);
  }

  long numberFor(@Nullable ManifestLine before) {
    return before == null ? ++lastNumber : before.number();
  }

  /** It counts here once the transaction has been applied. */
  void put(Transaction transaction, ManifestLine line) {
    if (!line.equals(lines.get(line.number()))) {
      transaction.put(ManifestLine.TABLE, line.key(source), line);
      transaction.afterwards(() -> remember(line));
    }
  }

  void drop(Transaction transaction, ManifestLine line) {
    transaction.delete(ManifestLine.TABLE, line.key(source));
    transaction.afterwards(() -> forget(line.number()));
    release(transaction, line);
  }

  boolean isHeld(ManifestLine line) {
    return holders.containsKey(line.number());
  }

  /** The number of the folder that a held line is held with. */
  long holder(ManifestLine line) {
    return requireNonNull(holders.get(line.number()));
  }

  VaultPath holderPath(ManifestLine line) {
    ManifestLine folder = lines.get(holder(line));
    return folder == null ? VaultPath.ROOT : folder.path();
  }

  void hold(Transaction transaction, ManifestLine line, ManifestLine folder) {
    transaction.put(ManifestLine.HELD, line.key(source), folder.number());
    transaction.afterwards(() -> holders.put(line.number(), folder.number()));
  }

  void release(Transaction transaction, ManifestLine line) {
    if (isHeld(line)) {
      transaction.delete(ManifestLine.HELD, line.key(source));
      transaction.afterwards(() -> holders.remove(line.number()));
    }
  }
}
