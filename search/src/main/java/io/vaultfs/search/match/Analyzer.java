package io.vaultfs.search.match;

import io.vaultfs.fs.Name;
import io.vaultfs.search.engine.Field;
import io.vaultfs.search.extract.PlainText;
import io.vaultfs.search.words.Forms;
import io.vaultfs.search.words.WordCursor;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Turns a file's name and text into the fields of the index. For one thread at a time. */
public final class Analyzer {
  /** Where a word in a name such as TaxReturn2024 falls into parts. */
  private static final Pattern JOINT =
      Pattern.compile(
          "(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})|(?<=\\p{L})(?=\\d)|(?<=\\d)(?=\\p{L})");

  private final Forms forms;

  public Analyzer(Vocabulary vocabulary) {
    this.forms = new Forms(vocabulary::add);
  }

  public Map<Field, String> fields(Name name, String text) {
    Map<Field, String> fields = new EnumMap<>(Field.class);
    // A name that is not UTF-8 is most likely in one of the encodings that old text is in.
    String whole = PlainText.decode(name.bytes());
    StringBuilder words = new StringBuilder(whole);
    WordCursor cursor = new WordCursor(whole);
    while (cursor.next()) {
      String parts = JOINT.matcher(cursor.word()).replaceAll(" ");
      words.append(parts.equals(cursor.word()) ? "" : " " + parts);
    }
    add(words.toString(), Field.NAME, Field.NAME_SPELLINGS, fields);
    add(text, Field.TEXT, Field.TEXT_SPELLINGS, fields);
    StringJoiner extensions = new StringJoiner(" ");
    for (int dot = whole.indexOf('.', 1); dot > 0; dot = whole.indexOf('.', dot + 1)) {
      extensions.add(extension(forms, whole.substring(dot)));
    }
    fields.put(Field.EXTENSION, extensions.toString());
    return fields;
  }

  /** One word for an extension, even if it has parts as tar.gz does. */
  static String extension(Forms forms, String text) {
    String joined =
        forms.allOf(text).stream().map(Forms.Form::folded).collect(Collectors.joining());
    return joined.isEmpty() ? "" : forms.of(joined).folded();
  }

  private void add(String text, Field stemField, Field spellingField, Map<Field, String> fields) {
    StringBuilder stems = new StringBuilder(text.length());
    Set<String> spellings = new HashSet<>();
    WordCursor cursor = new WordCursor(text);
    while (cursor.next()) {
      Forms.Form form = forms.of(cursor.word());
      stems.append(form.stem()).append(' ');
      if (!form.stem().equals(form.folded())) {
        spellings.add(form.folded());
      }
    }
    fields.put(stemField, stems.toString());
    fields.put(spellingField, String.join(" ", spellings));
  }
}
