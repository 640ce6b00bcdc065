package io.vaultfs.search.meaning;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Installation;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Turns text into a vector of length 1, with ONNX Runtime. Any thread may use it. */
final class Model {
  private static final String BUILT_IN = "all-minilm-l6-v2-q";
  private static final int MAX_THREADS = 4;
  private static final int MAX_DIMENSIONS = 1024;

  private final OrtEnvironment environment;
  private final OrtSession session;
  private final WordPieces tokenizer;
  private final boolean poolsFirstToken;
  private final String id;

  private Model(String name, Path weights, Path vocabulary, boolean poolsFirstToken)
      throws IOException, OrtException {
    this.tokenizer = new WordPieces(vocabulary);
    this.poolsFirstToken = poolsFirstToken;
    this.environment = OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
    environment.setTelemetry(false);
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      options.setIntraOpNumThreads(
          Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors()));
      options.addConfigEntry("session.intra_op.allow_spinning", "0");
      this.session = environment.createSession(weights.toString(), options);
    }
    int dimensions = embed("a").length;
    if (dimensions > MAX_DIMENSIONS) {
      throw new IOException(
          "its vectors have " + dimensions + " dimensions, and the limit is " + MAX_DIMENSIONS);
    }
    this.id =
        name.replaceAll("[^\\w.-]", "_") + "-" + version(weights, vocabulary) + "-" + dimensions;
  }

  /** {@code folder} is empty for the model that comes with the program. */
  static Model load(String folder) {
    Path own = Installation.home().resolve("search-lib/onnx");
    String platform = System.getProperty("os.arch").equals("amd64") ? "linux-x64" : "linux-aarch64";
    System.setProperty(
        "onnxruntime.native.path", own.resolve("ai/onnxruntime/native/" + platform).toString());
    try {
      if (folder.isEmpty()) {
        return new Model(
            BUILT_IN,
            own.resolve(BUILT_IN + ".onnx"),
            own.resolve(BUILT_IN + "-tokenizer.json"),
            false);
      }
      Path path = Path.of(folder);
      Path pooling = path.resolve("1_Pooling/config.json");
      return new Model(
          String.valueOf(path.getFileName()),
          find(path, "model.onnx", ".onnx"),
          find(path, "tokenizer.json", "tokenizer.json"),
          Files.exists(pooling)
              && Files.readString(pooling)
                  .matches("(?s).*\"pooling_mode_cls_token\"\\s*:\\s*true.*"));
    } catch (IOException | OrtException | RuntimeException | LinkageError e) {
      throw VfsException.io(
          "cannot load the model " + (folder.isEmpty() ? BUILT_IN : "in " + folder), e);
    }
  }

  /**
   * The file with the usual name, in the folder or its {@code onnx}, or else the only one of its
   * kind.
   */
  private static Path find(Path folder, String usual, String ending) throws IOException {
    List<Path> alike =
        HostFiles.list(folder).stream().filter(file -> file.toString().endsWith(ending)).toList();
    return Stream.concat(
            Stream.of(folder.resolve(usual), folder.resolve("onnx/" + usual)),
            alike.stream().filter(only -> alike.size() == 1))
        .filter(Files::isRegularFile)
        .findFirst()
        .orElseThrow(() -> new IOException("there is no " + usual));
  }

  private String version(Path... files) throws IOException {
    MessageDigest digest = Hash.newDigest();
    digest.update((byte) (poolsFirstToken ? 1 : 0));
    for (Path file : files) {
      try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
        in.transferTo(OutputStream.nullOutputStream());
      }
    }
    return HexFormat.of().formatHex(digest.digest(), 0, 6);
  }

  /** The name, a hash of the files, and the dimension. */
  String id() {
    return id;
  }

  /** One text at a time: in a quantized model, the others of a batch would change its vector. */
  float[] embed(String text) {
    long[] tokens = tokenizer.tokens(text);
    long[] ones = new long[tokens.length];
    Arrays.fill(ones, 1);
    try (OnnxTensor ids = OnnxTensor.createTensor(environment, new long[][] {tokens});
        OnnxTensor mask = OnnxTensor.createTensor(environment, new long[][] {ones});
        OnnxTensor types = OnnxTensor.createTensor(environment, new long[1][tokens.length])) {
      Map<String, OnnxTensor> inputs =
          new HashMap<>(Map.of("input_ids", ids, "attention_mask", mask, "token_type_ids", types));
      inputs.keySet().retainAll(session.getInputNames());
      try (OrtSession.Result result = session.run(inputs)) {
        Object output = result.get(0).getValue();
        float[][] rows = output instanceof float[][][] perToken ? perToken[0] : (float[][]) output;
        return Vectors.mean(Arrays.asList(rows).subList(0, poolsFirstToken ? 1 : rows.length));
      }
    } catch (OrtException e) {
      throw VfsException.io("the model failed", e);
    }
  }
}
