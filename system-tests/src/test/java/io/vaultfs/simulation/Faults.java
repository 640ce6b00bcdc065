package io.vaultfs.simulation;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Stands between the product and its stores, and fails the calls that a script asks it to. */
final class Faults {
  /** The calls that can fail. */
  static final List<String> CALLS =
      List.of(
          "backend.commit",
          "pack.create",
          "pack.append",
          "pack.sync",
          "pack.read",
          "pack.list",
          "pack.delete");

  /** What happens to the chosen call. */
  enum Kind {
    /** It alone fails, and a write is left torn. */
    FAIL,
    /** The packs cannot be reached from this call on. */
    OUTAGE,
    /** The power goes just before it. */
    CUT,
    /** The power goes just after it, so that a commit is durable but never acknowledged. */
    CUT_AFTER
  }

  private @Nullable Kind kind;
  private String call = "";
  private int countdown;
  private boolean struck;
  private boolean away;
  private boolean powerOff;
  private boolean syncFailed;
  private volatile boolean suspended;

  /** Chooses the {@code nth} call of this name from now, counted from 1. */
  synchronized void arm(Kind what, String name, int nth) {
    kind = what;
    call = name;
    countdown = nth;
  }

  synchronized boolean isArmed() {
    return kind != null;
  }

  /** Whether a cut is due. If its call never comes, it follows the step at once. */
  synchronized boolean cutsPower() {
    return kind == Kind.CUT || kind == Kind.CUT_AFTER;
  }

  synchronized boolean hasStruck() {
    return struck;
  }

  /**
   * Whether a disk has failed to sync a pack, after which a vault may refuse changes until
   * reopened.
   */
  synchronized boolean hasFailedSync() {
    return syncFailed;
  }

  synchronized void cutPower() {
    powerOff = true;
    struck = true;
  }

  /** Lets the fault pass, and brings the power back. */
  synchronized void clear() {
    kind = null;
    struck = false;
    away = false;
    powerOff = false;
    syncFailed = false;
  }

  /** Runs work whose calls neither count nor fail. */
  <T> T without(Supplier<T> work) {
    suspended = true;
    try {
      return work.get();
    } finally {
      suspended = false;
    }
  }

  /** Throws if the call is to fail. A remote store's failures are ones that may be retried. */
  synchronized void before(String name, boolean remote) {
    boolean chosen = kind != null && !suspended && name.equals(call) && --countdown == 0;
    struck |= chosen;
    away |= chosen && kind == Kind.OUTAGE;
    powerOff |= chosen && kind == Kind.CUT;
    if (powerOff) {
      throw new VfsException(Reason.IO_ERROR, "the power is off");
    }
    powerOff = chosen && kind == Kind.CUT_AFTER;
    if ((chosen && kind == Kind.FAIL) || (away && name.startsWith("pack."))) {
      syncFailed |= !remote && name.equals("pack.sync");
      throw new VfsException(
          remote ? Reason.UNAVAILABLE : Reason.IO_ERROR, "the simulation failed " + name);
    }
  }
}
