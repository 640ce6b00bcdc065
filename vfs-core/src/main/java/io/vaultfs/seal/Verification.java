package io.vaultfs.seal;

import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.Difference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What verifying the seals found.
 *
 * @param released the older seals whose snapshots have been deleted, so that only their signatures
 *     could be checked
 * @param changes how the live tree differs from the last seal, which is no fault
 */
public record Verification(
    boolean intact,
    long seals,
    List<Breach> breaches,
    List<Long> released,
    List<Difference> changes) {
  /** Something that is not as it was sealed. */
  public record Breach(long seal, @Nullable VaultPath path, String problem) {}
}
