package io.vaultfs.settings;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** The settings of one vault. A change takes effect at once. */
public final class Settings {
  private final Path path;
  private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
  private volatile Map<String, Value> values;

  /** Reads the file. One that is missing sets nothing. */
  public Settings(Path path) {
    this.path = path;
    this.values = load(path);
  }

  private static Map<String, Value> load(Path path) {
    Map<String, String> written = new SettingsFile(path).values();
    Map<String, Value> values = new HashMap<>();
    for (Setting<?> setting : Setting.ALL) {
      String text = written.getOrDefault(setting.key(), setting.defaultText());
      values.put(setting.key(), new Value(text, setting.parser().apply(text)));
    }
    return values;
  }

  @SuppressWarnings("unchecked") // Each value came from its own setting's parser.
  public <T> T get(Setting<T> setting) {
    return (T) requireNonNull(values.get(setting.key())).parsed();
  }

  /** The value as it was written. */
  public String text(Setting<?> setting) {
    return requireNonNull(values.get(setting.key())).text();
  }

  public synchronized void set(Setting<?> setting, String text) {
    new SettingsFile(path).saveWith(setting, setting.check(text));
    reload();
  }

  /** Takes in changes that were made to the file by hand. */
  public synchronized void reload() {
    values = load(path);
    listeners.forEach(Runnable::run);
  }

  public void onChange(Runnable listener) {
    listeners.add(listener);
  }

  private record Value(String text, Object parsed) {}
}
