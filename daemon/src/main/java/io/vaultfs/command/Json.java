package io.vaultfs.command;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.text.Escapes;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Locale;

/**
 * Writes results, which are records and lists. The names of their components are the JSON's keys.
 */
final class Json {
  private static final JsonSerializer<Object> AS_TEXT =
      (value, type, context) -> new JsonPrimitive(value.toString());
  private static final JsonSerializer<Object> AS_WORD =
      (value, type, context) -> new JsonPrimitive(value.toString().toLowerCase(Locale.ROOT));

  private static final Gson GSON =
      new GsonBuilder()
          .serializeNulls()
          .disableHtmlEscaping()
          .setPrettyPrinting()
          .registerTypeAdapter(Instant.class, AS_TEXT)
          .registerTypeAdapter(VaultPath.class, AS_TEXT)
          .registerTypeAdapter(Name.class, AS_TEXT)
          .registerTypeAdapter(Hash.class, AS_TEXT)
          .registerTypeHierarchyAdapter(Path.class, AS_TEXT)
          .registerTypeHierarchyAdapter(Enum.class, AS_WORD)
          .create();

  private Json() {}

  /** The same on one line. A string holds no line end that is not escaped. */
  static String writeLine(Object result) {
    return write(result).strip().replaceAll("\n *", "") + "\n";
  }

  static String write(Object result) {
    return Escapes.forJson(GSON.toJson(result)) + "\n";
  }
}
