package io.vaultfs.source;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.support.Fields;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * One sync of a source. Counts are of all but folders.
 *
 * @param failed how many paths could not be brought in or were held back; {@code errors} has the
 *     first thousand
 */
public record SyncJob(
    State state,
    Instant started,
    long added,
    long changed,
    long moved,
    long deleted,
    long unchanged,
    long bytesRead,
    long failed,
    List<Failure> errors) {
  /** How far it has come. */
  public enum State {
    /** Also that of a job which a crash has ended. */
    RUNNING(1),
    DONE(2),
    /** It was stopped, or its source could not be read. The errors say which. */
    FAILED(3);

    private final int code;

    State(int code) {
      this.code = code;
    }
  }

  /** Why a path of the source was not brought in. What the vault had there stays. */
  public record Failure(VaultPath path, String error) {
    /** Present if nothing went wrong, and the sync held back on purpose. */
    public Optional<Hold> hold() {
      return Hold.in(error);
    }
  }

  SyncJob withoutErrors() {
    return new SyncJob(
        state, started, added, changed, moved, deleted, unchanged, bytesRead, failed, List.of());
  }

  void write(Output out) {
    out.writeByte(state.code);
    Fields.writeTime(out, started);
    LongStream.of(added, changed, moved, deleted, unchanged, bytesRead, failed, errors.size())
        .forEach(count -> Fields.writeNumber(out, count));
    for (Failure failure : errors) {
      Fields.writeText(out, failure.path.toString());
      Fields.writeText(out, failure.error);
    }
  }

  static SyncJob read(Input in) {
    return new SyncJob(
        Fields.readCoded(in, State.values(), state -> state.code),
        Fields.readTime(in),
        Fields.readNumber(in),
        Fields.readNumber(in),
        Fields.readNumber(in),
        Fields.readNumber(in),
        Fields.readNumber(in),
        Fields.readNumber(in),
        Fields.readNumber(in),
        Stream.generate(
                () -> new Failure(VaultPath.parse(Fields.readText(in)), Fields.readText(in)))
            .limit(Fields.readCount(in))
            .toList());
  }
}
