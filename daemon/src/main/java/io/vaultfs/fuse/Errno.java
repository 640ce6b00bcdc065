package io.vaultfs.fuse;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one place where a failure becomes an error number. The numbers are Linux's. */
public final class Errno {
  static final int ENOENT = 2;
  public static final int EINTR = 4;
  public static final int EIO = 5;
  public static final int EAGAIN = 11;
  static final int EBUSY = 16;
  public static final int ENODATA = 61;

  private static final Logger LOG = LoggerFactory.getLogger(Errno.class);

  private Errno() {}

  /** Logs what is a fault of the vault and not of the request. */
  public static int of(String operation, Throwable failure) {
    try {
      return logged(operation, failure);
    } catch (RuntimeException | Error noRoomToLog) {
      return EIO;
    }
  }

  private static int logged(String operation, Throwable failure) {
    if (failure instanceof VfsException known && known.reason() != Reason.IO_ERROR) {
      if (known.reason() == Reason.UNAVAILABLE) {
        LOG.error("{} failed: {}", operation, known.getMessage());
      }
      LOG.debug("{} refused: {}", operation, known.getMessage());
      return of(known.reason());
    }
    LOG.error("{} failed: {}", operation, failure.getMessage(), failure);
    return EIO;
  }

  public static int of(Reason reason) {
    return switch (reason) {
      case NOT_PERMITTED -> 1;
      case NOT_FOUND -> ENOENT;
      case IO_ERROR, UNAVAILABLE -> EIO;
      case NO_SUCH_OFFSET -> 6;
      case BAD_HANDLE -> 9;
      case ACCESS_DENIED -> 13;
      case BUSY -> EBUSY;
      case EXISTS -> 17;
      case CROSS_DEVICE -> 18;
      case NOT_A_DIRECTORY -> 20;
      case IS_A_DIRECTORY -> 21;
      case INVALID -> 22;
      case FILE_TOO_BIG -> 27;
      case NO_SPACE -> 28;
      case READ_ONLY -> 30;
      case TOO_MANY_LINKS -> 31;
      case OUT_OF_RANGE -> 34;
      case NAME_TOO_LONG -> 36;
      case NOT_EMPTY -> 39;
      case NO_ATTRIBUTE -> ENODATA;
      case NOT_SUPPORTED -> 95;
      case STALE -> 116;
    };
  }
}
