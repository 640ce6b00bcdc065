package io.vaultfs.fs;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Every failure of a vault. The message is one line, fit to show to the user. */
public final class VfsException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Reason reason;

  /** A refusal. Programs provoke these all day, so only I/O errors pay for a stack trace. */
  public VfsException(Reason reason, String message) {
    super(message, null, true, reason == Reason.IO_ERROR);
    this.reason = reason;
  }

  public VfsException(Reason reason, String message, Throwable cause) {
    super(message, cause);
    this.reason = reason;
  }

  /** Wraps a failure of the host, such as {@code io("cannot write pack 7", e)}. */
  public static VfsException io(String what, Throwable cause) {
    String why = describe(cause);
    Reason reason =
        (cause instanceof VfsException known && known.reason == Reason.NO_SPACE)
                || why.contains("No space left")
                || why.contains("disk is full")
                || why.contains("quota exceeded")
            ? Reason.NO_SPACE
            : Reason.IO_ERROR;
    return new VfsException(
        isUnavailable(cause) ? Reason.UNAVAILABLE : reason, what + ": " + why, cause);
  }

  private static boolean isUnavailable(Throwable failure) {
    return failure instanceof VfsException known && known.reason == Reason.UNAVAILABLE;
  }

  /** For handlers that would take a failure for damage. */
  public static void rethrowIfUnavailable(Throwable failure) {
    if (isUnavailable(failure)) {
      throw (VfsException) failure;
    }
  }

  /** Stored data is not what was written. */
  public static VfsException damaged(String what) {
    return new VfsException(Reason.IO_ERROR, what);
  }

  /** Whether the same call could succeed later: once a server is back, or there is room. */
  public boolean mayPass() {
    return reason == Reason.UNAVAILABLE || reason == Reason.NO_SPACE;
  }

  public Reason reason() {
    return reason;
  }

  private static String describe(Throwable cause) {
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (cause instanceof FileAlreadyExistsException e) {
      return e.getFile() + " is in the way";
    }
    if (cause instanceof FileSystemException e && e.getReason() != null) {
      return e.getReason();
    }
    return Objects.requireNonNullElse(cause.getMessage(), cause.toString());
  }
}
