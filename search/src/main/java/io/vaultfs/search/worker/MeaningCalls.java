package io.vaultfs.search.worker;

import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.search.meaning.Neighbour;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The requests to a child process that are about meaning. {@link #load} must come first, and once.
 */
public record MeaningCalls(Worker worker) {
  /**
   * What a process has loaded.
   *
   * @param problem why it has no model, or empty
   * @param current false if it has found the vectors stale, and emptied them
   */
  public record Loaded(String problem, String model, boolean current) {}

  /**
   * What to be near to: a text or, if that is empty, a document.
   *
   * @param exact whether to compare every passage instead of following the graph
   */
  public record Target(String text, long document, boolean exact) {}

  /** {@code stamp} is that of the last {@link #commit} that the vectors must have had, or 0. */
  public Worker.Call<Loaded> load(String modelFolder, long stamp) {
    Consumer<Output> fields =
        out -> {
          out.writeString(modelFolder);
          out.writeLong(stamp);
        };
    return worker.call(
        Message.Type.LOAD_MODEL,
        fields,
        Message.NO_BYTES,
        (in, body) -> new Loaded(in.readString(), in.readString(), in.readBoolean()));
  }

  /** Answers how many passages the model had to embed. An empty source removes the document. */
  public Worker.Call<Long> embed(long document, long content, Worker.Text source) {
    Consumer<Output> fields =
        out -> {
          out.writeLong(document);
          out.writeLong(content);
          out.writeString(source.kind().name());
        };
    return worker.call(Message.Type.EMBED, fields, source.bytes(), (in, body) -> in.readLong());
  }

  /** Answers how many passages there are. */
  public Worker.Call<Long> commit(long stamp, long maxCacheBytes) {
    Consumer<Output> fields =
        out -> {
          out.writeLong(stamp);
          out.writeLong(maxCacheBytes);
        };
    return worker.call(
        Message.Type.COMMIT_VECTORS, fields, Message.NO_BYTES, (in, body) -> in.readLong());
  }

  public Worker.Call<List<Neighbour>> nearest(
      Target target, @Nullable List<Long> among, int limit) {
    Consumer<Output> fields =
        out -> {
          out.writeString(target.text);
          out.writeLong(target.document);
          Wire.writeAmong(out, among);
          out.writeInt(limit);
          out.writeBoolean(target.exact);
        };
    return worker.call(
        Message.Type.NEAREST,
        fields,
        Message.NO_BYTES,
        (in, body) -> Wire.readList(in, Wire::readNeighbour));
  }
}
