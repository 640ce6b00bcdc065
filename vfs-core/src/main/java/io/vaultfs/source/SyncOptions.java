package io.vaultfs.source;

/**
 * What a sync may do that it would not do unasked.
 *
 * @param allowEmpty whether to believe a source that looks wiped, replaced or unplugged
 * @param overwrite whether to replace and delete what was made or changed in the vault
 * @param keepMissing whether what the source no longer has stays, as the vault's own from now on
 */
public record SyncOptions(boolean allowEmpty, boolean overwrite, boolean keepMissing) {
  public static final SyncOptions DEFAULT = new SyncOptions(false, false, false);
}
