package io.vaultfs.control;

import java.util.HashMap;
import java.util.Map;

/**
 * Where the words of a command line lead, which only the client can find out.
 *
 * @param paths what each path among the words resolves to
 * @param hostPaths paths outside the vault, by the names that the command gives them
 * @param device of the mount that the vault was found through, or empty
 * @param place the path within the vault by which the vault was named
 */
public record Locations(
    Map<String, String> paths, Map<String, String> hostPaths, String device, String place) {
  // On the socket all four share one map. These keys start with a NUL, which no word can hold.
  private static final String DEVICE_KEY = "\0";
  private static final String PLACE_KEY = "\0\0";
  private static final String HOST_PREFIX = "\0";

  public static Locations of(Map<String, String> paths) {
    return new Locations(paths, Map.of(), "", "/");
  }

  Map<String, String> encode() {
    Map<String, String> pairs = new HashMap<>(paths);
    hostPaths.forEach((name, path) -> pairs.put(HOST_PREFIX + name, path));
    pairs.put(DEVICE_KEY, device);
    pairs.put(PLACE_KEY, place);
    return pairs;
  }

  static Locations decode(Map<String, String> pairs) {
    Map<String, String> paths = new HashMap<>();
    Map<String, String> hostPaths = new HashMap<>();
    pairs.forEach(
        (key, value) -> {
          if (!key.startsWith(HOST_PREFIX)) {
            paths.put(key, value);
          } else if (!key.equals(DEVICE_KEY) && !key.equals(PLACE_KEY)) {
            hostPaths.put(key.substring(HOST_PREFIX.length()), value);
          }
        });
    return new Locations(
        paths, hostPaths, pairs.getOrDefault(DEVICE_KEY, ""), pairs.getOrDefault(PLACE_KEY, "/"));
  }
}
