package io.vaultfs.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.vaultfs.fs.Reason;
import io.vaultfs.source.SyncJob;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import io.vaultfs.storage.s3.S3Provider;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.VaultTest;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Servers that imitate S3 badly, as a source and as a store. */
class BucketAnswerTest extends VaultTest {
  private static final String LAST = "<IsTruncated>false</IsTruncated>";
  private static final String MORE = "<IsTruncated>true</IsTruncated>";
  private static final String TOKEN = "<NextContinuationToken>t</NextContinuationToken>";

  private HttpServer server;
  private String address;

  /** From the query to the page. */
  private volatile UnaryOperator<String> listing = query -> page(LAST, "a", "b");

  /** From the key and the request's Accept-Encoding. No answer heeds a range. */
  private volatile BiFunction<String, String, Answer> objects = (key, encoding) -> text("four");

  /** {@code chunked} leaves out the length. */
  private record Answer(
      int status, Map<String, String> headers, ByteBuffer body, boolean chunked) {}

  private static Answer text(String text) {
    return new Answer(200, Map.of(), UTF_8.encode(text), false);
  }

  /** Each object has four bytes. */
  private static String page(String head, String... keys) {
    StringBuilder page = new StringBuilder("<ListBucketResult>" + head);
    for (String key : keys) {
      page.append("<Contents><Key>" + key + "</Key><ETag>\"e\"</ETag><Size>4</Size></Contents>");
    }
    return page + "</ListBucketResult>";
  }

  @BeforeEach
  void serve() throws IOException {
    System.getProperties().putIfAbsent("aws.accessKeyId", "test");
    System.getProperties().putIfAbsent("aws.secretAccessKey", "test");
    server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.createContext("/", this::answer);
    server.start();
    address = "s3://bucket?region=here&endpoint=http://127.0.0.1:" + server.getAddress().getPort();
    vault.sources().add("s", address, path("/in"));
  }

  @AfterEach
  void stopServing() {
    server.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String key = exchange.getRequestURI().getPath().replaceFirst("/bucket/?", "");
      String encoding = String.valueOf(exchange.getRequestHeaders().getFirst("Accept-Encoding"));
      Answer answer =
          key.isEmpty()
              ? text(listing.apply(exchange.getRequestURI().getQuery()))
              : objects.apply(key, encoding);
      answer.headers.forEach(exchange.getResponseHeaders()::set);
      if (exchange.getRequestMethod().equals("HEAD")) {
        exchange.sendResponseHeaders(answer.status, -1);
      } else {
        exchange.sendResponseHeaders(answer.status, answer.chunked ? 0 : answer.body.limit());
        exchange.getResponseBody().write(answer.body.array(), 0, answer.body.limit());
      }
    }
  }

  private SyncJob pull() {
    return vault.sources().sync("s", true, Progress.NONE).job();
  }

  private PackStore openStore() {
    return new S3Provider()
        .open(address, folder.resolveSibling("cache"), () -> 0, () -> Duration.ZERO);
  }

  @Test
  void listingThatIsNotWholeDeletesNothing() {
    pull();
    objects = (key, encoding) -> new Answer(404, Map.of(), UTF_8.encode("<Error/>"), false);
    for (String page :
        List.of(
            page(MORE, "a"),
            page(MORE),
            page(MORE + TOKEN),
            page(MORE + TOKEN, "a"),
            page("", "a"),
            page(LAST + "<KeyCount>2</KeyCount>", "a"),
            page(LAST + "<CommonPrefixes><Prefix>d/</Prefix></CommonPrefixes>", "a"),
            "<html><body>Sign in</body></html>")) {
      listing = query -> page;
      assertRefused(Reason.UNAVAILABLE, "is not whole", this::pull);
      assertThat(drive.list("/in")).as(page).containsExactly("a", "b");
    }
    listing = query -> page(LAST, "a");
    assertThat(pull().deleted()).isOne();
  }

  @Test
  void objectThatTheListingLeavesOutStays() {
    pull();
    listing = query -> page(LAST, "a");
    assertRefused(Reason.BUSY, "lacks /b", this::pull);
    assertThat(drive.list("/in")).containsExactly("a", "b");
  }

  @Test
  void versionOneIsFollowedByItsDecodedKeys() {
    String encoded = "<EncodingType>url</EncodingType>";
    listing =
        query ->
            query.contains("marker=a b+")
                ? page(encoded + LAST, "c%25")
                : page(encoded + MORE, "a+b%2B");
    assertThat(pull().errors()).isEmpty();
    assertThat(drive.list("/in")).containsExactly("a b+", "c%");
  }

  @Test
  void objectThatIsNotAsListedFailsAlone() {
    Stream.of(
            text("longer"),
            text("sho"),
            new Answer(200, Map.of(), UTF_8.encode("longer"), true),
            new Answer(200, Map.of(), UTF_8.encode("sho"), true),
            new Answer(200, Map.of("ETag", "\"other\""), UTF_8.encode("else"), false),
            new Answer(206, Map.of("Content-Range", "bytes 0-3/9"), UTF_8.encode("part"), false),
            new Answer(206, Map.of("Content-Range", "bytes 1-4/4"), UTF_8.encode("late"), false))
        .forEach(
            wrong -> {
              objects = (key, encoding) -> key.equals("a") ? wrong : text("four");
              assertThat(pull().errors()).map(SyncJob.Failure::path).containsExactly(path("/a"));
              assertThat(drive.list("/in")).as("%s", wrong).containsExactly("b");
            });
  }

  @Test
  void packedObjectComesAsItIsStored() {
    Answer stored =
        new Answer(200, Map.of("Content-Encoding", "gzip"), UTF_8.encode("pack"), false);
    objects = (key, encoding) -> encoding.contains("gzip") ? stored : text("unpacked");
    assertThat(pull().errors()).isEmpty();
    assertThat(drive.text("/in/a")).isEqualTo("pack");
  }

  @Test
  void storeRefusesAListingThatIsCutShort() {
    listing = query -> page(MORE, "packs/0000000000000001.pack");
    try (PackStore packs = openStore()) {
      assertRefused(Reason.UNAVAILABLE, "is not whole", packs::list);
    }
  }

  @Test
  void storeReadsTheRightBytesOfAServerThatIgnoresTheRange() {
    byte[] pack = Drive.randomBytes(1, 9 << 20);
    objects = (key, encoding) -> new Answer(200, Map.of(), ByteBuffer.wrap(pack), false);
    try (PackStore packs = openStore()) {
      ByteBuffer read = ByteBuffer.allocate(10);
      packs.read(new PackId(1), 5 << 20, read);
      assertThat(read.array()).isEqualTo(Arrays.copyOfRange(pack, 5 << 20, (5 << 20) + 10));
    }
  }

  @Test
  void storeTakesAShortAnswerForNoDamage() {
    objects =
        (key, encoding) ->
            new Answer(206, Map.of("Content-Range", "bytes 0-3/99"), UTF_8.encode("part"), false);
    try (PackStore packs = openStore()) {
      assertRefused(
          Reason.UNAVAILABLE,
          "broke off",
          () -> packs.read(new PackId(1), 0, ByteBuffer.allocate(9)));
    }
  }
}
