package io.vaultfs.fs;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The attributes to set. A null leaves one as it is. */
public record AttributeChange(
    @Nullable Integer mode,
    @Nullable Integer uid,
    @Nullable Integer gid,
    @Nullable Long size,
    @Nullable Instant accessed,
    @Nullable Instant modified) {

  public static AttributeChange ofMode(int mode) {
    return new AttributeChange(mode, null, null, null, null, null);
  }

  public static AttributeChange ofOwner(@Nullable Integer uid, @Nullable Integer gid) {
    return new AttributeChange(null, uid, gid, null, null, null);
  }

  public static AttributeChange ofSize(long size) {
    return new AttributeChange(null, null, null, size, null, null);
  }

  public static AttributeChange ofTimes(@Nullable Instant accessed, @Nullable Instant modified) {
    return new AttributeChange(null, null, null, null, accessed, modified);
  }
}
