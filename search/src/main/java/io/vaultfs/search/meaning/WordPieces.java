package io.vaultfs.search.meaning;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** BERT's tokenizer, with the vocabulary and the options of a {@code tokenizer.json}. */
final class WordPieces {
  private static final int MAX_TOKENS = 256;
  private static final int MAX_WORD_CHARS = 100;

  /** Each ideograph and each mark of punctuation is a word of its own. */
  private static final Pattern WORD =
      Pattern.compile("[\\p{IsHan}\\p{P}\\p{Punct}]|[^\\p{IsHan}\\p{P}\\p{Punct}\\p{Z}\\s]+");

  private static final Pattern UNSEEN = Pattern.compile("[\\p{Cc}\\p{Cf}\\uFFFD&&[^\\t\\n\\r]]");
  private static final Pattern MARKS = Pattern.compile("\\p{Mn}");

  private final Map<String, Integer> ids = new HashMap<>();
  private final boolean lowerCase;

  WordPieces(Path file) throws IOException {
    JsonObject json = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
    JsonObject model = json.getAsJsonObject("model");
    if (model == null || !model.has("continuing_subword_prefix") || model.has("merges")) {
      throw new IOException(
          file.getFileName() + " is not of the WordPiece kind, which BERT's family has");
    }
    model.getAsJsonObject("vocab").asMap().forEach((piece, id) -> ids.put(piece, id.getAsInt()));
    JsonElement normalizer = json.get("normalizer");
    lowerCase =
        normalizer instanceof JsonObject options
            && options.has("lowercase")
            && options.get("lowercase").getAsBoolean();
  }

  /** With the marks of start and end. What is past the limit is left out. */
  long[] tokens(String text) {
    String plain = UNSEEN.matcher(text).replaceAll("");
    if (lowerCase) {
      plain =
          MARKS
              .matcher(Normalizer.normalize(plain, Normalizer.Form.NFD))
              .replaceAll("")
              .toLowerCase(Locale.ROOT);
    }
    Stream<Integer> pieces =
        WORD.matcher(plain)
            .results()
            .flatMap(word -> pieces(word.group()).stream())
            .limit(MAX_TOKENS - 2);
    return Stream.of(Stream.of(special("[CLS]")), pieces, Stream.of(special("[SEP]")))
        .flatMap(part -> part)
        .mapToLong(id -> id)
        .toArray();
  }

  /** The longest piece that fits, again and again. */
  private List<Integer> pieces(String word) {
    List<Integer> found = new ArrayList<>();
    int from = 0;
    while (from < word.length() && word.length() <= MAX_WORD_CHARS) {
      String prefix = from == 0 ? "" : "##";
      int to = word.length();
      while (to > from && !ids.containsKey(prefix + word.substring(from, to))) {
        to--;
      }
      if (to == from) {
        break;
      }
      found.add(ids.get(prefix + word.substring(from, to)));
      from = to;
    }
    return from == word.length() ? found : List.of(special("[UNK]"));
  }

  private int special(String name) {
    return requireNonNull(ids.get(name), () -> "the vocabulary lacks " + name);
  }
}
