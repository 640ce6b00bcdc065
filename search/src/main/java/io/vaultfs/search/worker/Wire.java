package io.vaultfs.search.worker;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.search.engine.Scored;
import io.vaultfs.search.match.Snippet;
import io.vaultfs.search.meaning.Neighbour;
import io.vaultfs.search.meaning.Passage;
import io.vaultfs.search.query.Term;
import io.vaultfs.support.Fields;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The values in the fields of a {@link Message}. */
final class Wire {
  private Wire() {}

  static byte[] bytes(Consumer<Output> writer) {
    Output out = new Output(128, -1);
    writer.accept(out);
    return out.toBytes();
  }

  static <T> void writeList(Output out, List<T> items, BiConsumer<Output, T> writer) {
    Fields.writeNumber(out, items.size());
    items.forEach(item -> writer.accept(out, item));
  }

  static <T> List<T> readList(Input in, Function<Input, T> reader) {
    List<T> items = new ArrayList<>();
    for (int left = Fields.readCount(in); left > 0; left--) {
      items.add(reader.apply(in));
    }
    return items;
  }

  /** As bytes with their length, so that they can be compared without being read. */
  static void writeTerms(Output out, List<List<Term>> clauses) {
    Fields.writeBytes(
        out,
        bytes(
            inner ->
                writeList(
                    inner, clauses, (same, clause) -> writeList(inner, clause, Wire::writeTerm))));
  }

  static List<List<Term>> readTerms(Input in) {
    return readList(in, same -> readList(in, Wire::readTerm));
  }

  private static void writeTerm(Output out, Term term) {
    out.writeString(term.scope().name());
    out.writeString(term.match().name());
    out.writeString(term.text());
    out.writeBoolean(term.negated());
  }

  private static Term readTerm(Input in) {
    return new Term(
        Term.Scope.valueOf(in.readString()),
        Term.Match.valueOf(in.readString()),
        in.readString(),
        in.readBoolean());
  }

  static void writeAmong(Output out, @Nullable List<Long> documents) {
    out.writeBoolean(documents != null);
    if (documents != null) {
      writeList(out, documents, Output::writeLong);
    }
  }

  static @Nullable List<Long> readAmong(Input in) {
    return in.readBoolean() ? readList(in, Input::readLong) : null;
  }

  static void writeNeighbour(Output out, Neighbour neighbour) {
    out.writeLong(neighbour.document());
    out.writeDouble(neighbour.cosine());
    out.writeString(neighbour.passage().text());
    out.writeLong(neighbour.passage().firstLine());
    out.writeLong(neighbour.passage().lastLine());
  }

  static Neighbour readNeighbour(Input in) {
    return new Neighbour(
        in.readLong(), in.readDouble(), new Passage(in.readString(), in.readLong(), in.readLong()));
  }

  static void writeScored(Output out, Scored hit) {
    out.writeLong(hit.document());
    out.writeDouble(hit.score());
  }

  static Scored readScored(Input in) {
    return new Scored(in.readLong(), in.readDouble());
  }

  static void writeSnippet(Output out, Snippet snippet) {
    out.writeString(snippet.text());
    writeList(
        out,
        snippet.highlights(),
        (same, span) -> {
          out.writeInt(span.start());
          out.writeInt(span.end());
        });
    out.writeLong(snippet.firstLine());
    out.writeLong(snippet.lastLine());
  }

  static Snippet readSnippet(Input in) {
    return new Snippet(
        in.readString(),
        readList(in, same -> new Snippet.Span(in.readInt(), in.readInt())),
        in.readLong(),
        in.readLong());
  }
}
