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
  private final Map<Long, Synced> lines = new LinkedHashMap<>();
  private final Map<Link, Long> owners = new HashMap<>();

  /** See {@link Synced#HELD}. */
  private final Map<Long, Long> holders = new HashMap<>();

  private long lastNumber;

  Manifest(Rows rows, Source source) {
    this.source = source;
    rows.all(Synced.TABLE, Key.EMPTY.number(source.id())).forEach(row -> remember(row.value()));
    for (Row<Long> row : rows.all(Synced.HELD, Key.EMPTY.number(source.id()))) {
      Key.Parser key = row.key().parse();
      key.number();
      long number = key.number();
      holders.put(number, row.value());
      // A purge leaves a mark without its line, and no new line must inherit it.
      lastNumber = Math.max(lastNumber, Math.max(number, row.value()));
    }
  }

  private void remember(Synced line) {
    forget(line.number());
    lines.put(line.number(), line);
    owners.put(line.link(), line.number());
    lastNumber = Math.max(lastNumber, line.number());
  }

  private void forget(long number) {
    Optional.ofNullable(lines.remove(number)).ifPresent(old -> owners.remove(old.link(), number));
  }

  List<Synced> lines() {
    return List.copyOf(lines.values());
  }

  /** A line as it is by now, unless it has been dropped. */
  @Nullable Synced current(@Nullable Synced line) {
    return line == null ? null : lines.get(line.number());
  }

  @Nullable Synced owner(Link link) {
    Long number = owners.get(link);
    return number == null ? null : lines.get(number);
  }

  long numberFor(@Nullable Synced before) {
    return before == null ? ++lastNumber : before.number();
  }

  /** It counts here once the transaction has been applied. */
  void put(Transaction transaction, Synced line) {
    if (!line.equals(lines.get(line.number()))) {
      transaction.put(Synced.TABLE, line.key(source), line);
      transaction.afterwards(() -> remember(line));
    }
  }

  void drop(Transaction transaction, Synced line) {
    transaction.delete(Synced.TABLE, line.key(source));
    transaction.afterwards(() -> forget(line.number()));
    release(transaction, line);
  }

  boolean isHeld(Synced line) {
    return holders.containsKey(line.number());
  }

  /** The number of the folder that a held line is held with. */
  long holder(Synced line) {
    return requireNonNull(holders.get(line.number()));
  }

  VaultPath holderPath(Synced line) {
    Synced folder = lines.get(holder(line));
    return folder == null ? VaultPath.ROOT : folder.path();
  }

  void hold(Transaction transaction, Synced line, Synced folder) {
    transaction.put(Synced.HELD, line.key(source), folder.number());
    transaction.afterwards(() -> holders.put(line.number(), folder.number()));
  }

  void release(Transaction transaction, Synced line) {
    if (isHeld(line)) {
      transaction.delete(Synced.HELD, line.key(source));
      transaction.afterwards(() -> holders.remove(line.number()));
    }
  }
}
