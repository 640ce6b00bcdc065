package io.vaultfs.search.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VfsException;
import io.vaultfs.search.engine.Scored;
import io.vaultfs.search.engine.SearchIndex;
import io.vaultfs.search.extract.Extracted;
import io.vaultfs.search.extract.Kind;
import io.vaultfs.search.match.Snippet;
import io.vaultfs.search.query.Term;
import io.vaultfs.support.Fields;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The daemon's handle on one child process. Any thread may use it. */
public final class Worker {
  public static final int HEAP_MEBIBYTES = Launcher.HEAP_MEBIBYTES;

  private static final Set<Integer> KILLED = Set.of(128 + 1, 128 + 2, 128 + 9, 128 + 15);

  private final Connection connection;

  private Worker(Connection connection) {
    this.connection = connection;
  }

  /** Starts a process for the index in a folder. It must be told to {@link #open} first. */
  public static Worker start(Path folder) {
    try {
      return new Worker(new Connection(Launcher.start(folder)));
    } catch (IOException e) {
      throw VfsException.io("cannot start the search process", e);
    }
  }

  /** What a process has found in its folder. */
  public record Opened(String engine, long documents) {}

  /** Text to index or to quote from. */
  @SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
  public record Text(Kind kind, byte[] bytes) {
    public static final Text NONE = new Text(Kind.TEXT, Message.NO_BYTES);
  }

  public Call<Opened> open(boolean mayUseTantivy) {
    return call(
        Message.Type.OPEN,
        out -> out.writeBoolean(mayUseTantivy),
        Message.NO_BYTES,
        (in, body) -> new Opened(in.readString(), in.readLong()));
  }

  public Call<Boolean> put(long document, Name name, Text source) {
    Consumer<Output> fields =
        out -> {
          out.writeLong(document);
          Fields.writeBytes(out, name.bytes());
          out.writeString(source.kind.name());
        };
    return call(Message.Type.PUT, fields, source.bytes, (in, body) -> true);
  }

  public Call<Boolean> remove(long document) {
    return call(
        Message.Type.REMOVE, out -> out.writeLong(document), Message.NO_BYTES, (in, body) -> true);
  }

  public Call<Boolean> commit() {
    return call(Message.Type.COMMIT, out -> {}, Message.NO_BYTES, (in, body) -> true);
  }

  public Call<Extracted> extract(Name name, byte[] content) {
    return call(
        Message.Type.EXTRACT,
        out -> Fields.writeBytes(out, name.bytes()),
        content,
        (in, body) -> new Extracted(new String(body, UTF_8), in.readString()));
  }

  /** See {@link SearchIndex#search}. */
  public Call<List<Scored>> search(List<List<Term>> terms, @Nullable List<Long> among, int limit) {
    Consumer<Output> fields =
        out -> {
          Wire.writeTerms(out, terms);
          Wire.writeAmong(out, among);
          out.writeInt(limit);
        };
    return call(
        Message.Type.SEARCH,
        fields,
        Message.NO_BYTES,
        (in, body) -> Wire.readList(in, Wire::readScored));
  }

  public Call<Snippet> snippet(List<List<Term>> terms, Text source) {
    Consumer<Output> fields =
        out -> {
          Wire.writeTerms(out, terms);
          out.writeString(source.kind.name());
        };
    return call(Message.Type.SNIPPET, fields, source.bytes, (in, body) -> Wire.readSnippet(in));
  }

  <T> Call<T> call(
      Message.Type type,
      Consumer<Output> fields,
      byte[] body,
      BiFunction<Input, byte[], T> reader) {
    CompletableFuture<Optional<Message>> reply = connection.send(type, Wire.bytes(fields), body);
    return limit -> {
      // Timed on a copy, so that a late reply finds nothing amiss.
      Optional<Message> message;
      try {
        message =
            reply.isDone()
                ? reply.join()
                : reply.copy().orTimeout(limit.toMillis(), TimeUnit.MILLISECONDS).join();
      } catch (CompletionException timedOut) {
        return lose(Reply.Cause.TOO_SLOW, "took over " + limit.toMillis() / 1000.0 + " s");
      }
      if (message.isEmpty()) {
        return ending();
      }
      return message.get().type() == Message.Type.FAILED
          ? lose(Reply.Cause.FAULT, "failed: " + new String(message.get().body(), UTF_8))
          : new Reply.Answer<>(
              reader.apply(new Input(message.get().fields()), message.get().body()));
    };
  }

  private <T> Reply<T> lose(Reply.Cause cause, String description) {
    kill();
    return new Reply.Loss<>(cause, description);
  }

  private <T> Reply<T> ending() {
    int status = isAlive() ? 128 + 9 : connection.process().exitValue();
    if (KILLED.contains(status)) {
      return new Reply.Loss<>(Reply.Cause.KILLED, "was killed");
    }
    return switch (status) {
      case WorkerMain.OUT_OF_MEMORY ->
          new Reply.Loss<>(Reply.Cause.OUT_OF_MEMORY, "ran out of memory");
      case WorkerMain.DAMAGED -> new Reply.Loss<>(Reply.Cause.FAULT, "found the index damaged");
      default ->
          new Reply.Loss<>(
              Reply.Cause.FAULT,
              "ended with status " + status + "; see index/worker.log in the vault");
    };
  }

  /** Whether it has ended because its check of the index failed, whatever it was doing. */
  public boolean foundDamage() {
    return !isAlive() && connection.process().exitValue() == WorkerMain.DAMAGED;
  }

  public boolean isAlive() {
    return connection.process().isAlive();
  }

  public long pid() {
    return connection.process().pid();
  }

  /** Ends the process at once. The index keeps what was last committed. */
  public void kill() {
    connection.kill();
  }

  /** A request that has been sent. */
  @FunctionalInterface
  public interface Call<T> {
    /** Waits for the reply, and ends the process if it has not come by then. */
    Reply<T> await(Duration limit);
  }
}
