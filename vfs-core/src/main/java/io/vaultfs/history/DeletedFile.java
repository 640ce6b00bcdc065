package io.vaultfs.history;

import io.vaultfs.fs.FileType;
import io.vaultfs.fs.VaultPath;
import java.time.Instant;

/** Something that was deleted and can be restored. */
public record DeletedFile(VaultPath path, FileType type, long size, Instant time) {}
