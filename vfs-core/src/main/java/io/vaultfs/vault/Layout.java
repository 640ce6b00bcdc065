package io.vaultfs.vault;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.SharedProvider;
import java.util.Optional;

/**
 * Where a vault keeps its records and its packs.
 *
 * @param database the address of a shared backend; empty for one in the vault's folder
 * @param store the address of a bucket; empty for packs in the vault's folder
 */
public record Layout(String backend, String database, String store) {
  public static Layout local(String backend) {
    return new Layout(backend, "", "");
  }

  public boolean isShared() {
    return !database.isEmpty();
  }

  /**
   * Fails unless the parts are well-formed and fit together. Returns it with its addresses
   * complete.
   */
  public Layout checked() {
    Optional<SharedProvider> shared = Backends.shared(backend);
    if (shared.isEmpty()) {
      Backends.named(backend);
    }
    if (shared.isPresent() ? database.isEmpty() || store.isEmpty() : isShared()) {
      throw new VfsException(
          Reason.INVALID,
          shared.isPresent()
              ? "a vault on " + backend + " needs --database URL and --store s3://BUCKET/PREFIX"
              : "--database goes with --backend postgres");
    }
    shared.ifPresent(provider -> provider.check(database));
    return store.isEmpty()
        ? this
        : new Layout(backend, database, Backends.forStore(store).complete(store));
  }
}
