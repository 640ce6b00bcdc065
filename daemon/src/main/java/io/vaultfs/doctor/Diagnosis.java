package io.vaultfs.doctor;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.VfsException;
import java.util.function.Supplier;

/** The result of one check. For anything but OK, the detail says how to mend it. */
public record Diagnosis(String check, Status status, String detail) {
  /** How it went. */
  public enum Status {
    OK,
    WARNING,
    FAULT
  }

  /** Runs a check that returns what it found, and throws if that is a fault. */
  static Diagnosis of(String check, Supplier<String> look) {
    try {
      return new Diagnosis(check, Status.OK, look.get());
    } catch (VfsException e) {
      return new Diagnosis(check, Status.FAULT, requireNonNull(e.getMessage()));
    }
  }

  /** For a fault that one can live with. */
  Diagnosis mild() {
    return status == Status.FAULT ? new Diagnosis(check, Status.WARNING, detail) : this;
  }
}
