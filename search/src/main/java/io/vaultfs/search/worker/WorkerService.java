package io.vaultfs.search.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VfsException;
import io.vaultfs.search.engine.Condition;
import io.vaultfs.search.engine.Engines;
import io.vaultfs.search.engine.SearchIndex;
import io.vaultfs.search.extract.Documents;
import io.vaultfs.search.extract.Extracted;
import io.vaultfs.search.extract.HtmlText;
import io.vaultfs.search.extract.Kind;
import io.vaultfs.search.extract.PlainText;
import io.vaultfs.search.match.Analyzer;
import io.vaultfs.search.match.Conditions;
import io.vaultfs.search.match.Snippets;
import io.vaultfs.search.match.Vocabulary;
import io.vaultfs.search.words.Forms;
import io.vaultfs.support.Fields;
import io.vaultfs.support.Threads;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the child process does for each request. {@link Worker} has the other half of each. */
final class WorkerService {
  /** Checking a larger index than can be read in this time goes on beside the first queries. */
  private static final long VERIFY_WAIT_MILLIS = 300;

  private final Path folder;
  private final Vocabulary vocabulary;
  private final MeaningService meaning;
  private volatile @Nullable SearchIndex index;

  // Of the thread that makes changes.
  private final Analyzer analyzer;
  private @Nullable Documents documents;

  // Of the thread that answers queries.
  private final Forms queryForms = new Forms();

  private byte[] lastTerms = Message.NO_BYTES;
  private @Nullable Snippets lastSnippets;

  WorkerService(Path folder) {
    this.vocabulary = new Vocabulary(folder.resolve("words.sqlite"));
    this.analyzer = new Analyzer(vocabulary);
    this.folder = folder;
    this.meaning = new MeaningService(folder);
  }

  Message answer(Message request) throws IOException {
    Input in = new Input(request.fields());
    Output out = new Output(128, -1);
    byte[] body = Message.NO_BYTES;
    switch (request.type()) {
      case OPEN -> open(in, out);
      case PUT -> put(in, request.body());
      case REMOVE -> index().remove(in.readLong());
      case COMMIT -> {
        vocabulary.commit();
        index().commit();
      }
      case EXTRACT -> body = extract(in, request.body(), out);
      case SEARCH -> search(in, out);
      case SNIPPET -> snippet(in, request.body(), out);
      default -> meaning.answer(request, in, out);
    }
    return new Message(request.serial(), Message.Type.DONE, out.toBytes(), body);
  }

  private SearchIndex index() {
    return requireNonNull(index);
  }

  private void open(Input in, Output out) {
    SearchIndex opened = Engines.open(folder, in.readBoolean());
    index = opened;
    Thread check = Threads.start("verify", () -> verify(opened));
    Threads.uninterrupted(() -> check.join(VERIFY_WAIT_MILLIS));
    out.writeString(opened.engine());
    out.writeLong(opened.size());
  }

  private static void verify(SearchIndex index) {
    try {
      index.verify();
    } catch (VfsException e) {
      Runtime.getRuntime().halt(WorkerMain.DAMAGED);
    }
  }

  private void put(Input in, byte[] content) {
    long document = in.readLong();
    Name name = Name.of(Fields.readBytes(in));
    index().put(document, analyzer.fields(name, text(in, content)));
  }

  static String text(Input in, byte[] content) {
    return Kind.valueOf(in.readString()) == Kind.HTML
        ? HtmlText.of(content)
        : PlainText.decode(content);
  }

  private byte[] extract(Input in, byte[] content, Output out) {
    if (documents == null) {
      documents = new Documents();
    }
    Extracted extracted = documents.read(Name.of(Fields.readBytes(in)), content);
    out.writeString(extracted.problem());
    return extracted.text().getBytes(UTF_8);
  }

  private void search(Input in, Output out) {
    Condition condition = prepare(Fields.readBytes(in));
    List<Long> among = Wire.readAmong(in);
    Wire.writeList(out, index().search(condition, among, in.readInt()), Wire::writeScored);
  }

  private void snippet(Input in, byte[] content, Output out) {
    byte[] terms = Fields.readBytes(in);
    if (!Arrays.equals(terms, lastTerms)) {
      prepare(terms);
    }
    Wire.writeSnippet(out, requireNonNull(lastSnippets).in(text(in, content)));
  }

  /** Requests for snippets follow their search, and use what it has worked out. */
  private Condition prepare(byte[] terms) {
    Condition condition =
        new Conditions(queryForms, vocabulary).of(Wire.readTerms(new Input(terms)));
    lastTerms = terms;
    lastSnippets = new Snippets(queryForms, condition);
    return condition;
  }
}
