package io.vaultfs.source;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.util.Arrays;
import java.util.Optional;

/** Why a sync has not followed its source somewhere. Stored jobs are known by these words. */
public enum Hold {
  /** The source, or a folder of it, seems not to be the one that was synced. */
  SOURCE_GONE("it looks wiped or replaced, or its disk is not mounted there"),
  EDITED("it was changed in the vault, and the source has changed, replaced or deleted it"),
  NAME_TAKEN("the vault has something of its own under this name"),
  OPEN_FOR_WRITING("it is open for writing in the vault");

  private final String cause;

  Hold(String cause) {
    this.cause = "held back: " + cause;
  }

  /** The option of {@code source sync} that lets it through. */
  public String option() {
    return this == SOURCE_GONE ? "--allow-empty" : "--overwrite";
  }

  String message() {
    return message("");
  }

  String message(long files) {
    return message(files == 1 ? " (1 file stays)" : " (" + files + " files stay)");
  }

  private String message(String detail) {
    return cause + detail + "; pass " + option() + " to follow the source";
  }

  /** Ends the work on one path, and any transaction that it is in. */
  VfsException refusal() {
    return new VfsException(Reason.NOT_PERMITTED, message());
  }

  static Optional<Hold> of(VfsException failure) {
    return in(String.valueOf(failure.getMessage()));
  }

  static Optional<Hold> in(String message) {
    return Arrays.stream(values()).filter(hold -> message.startsWith(hold.cause)).findAny();
  }
}
