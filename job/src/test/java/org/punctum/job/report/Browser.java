package org.punctum.job.report;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.punctum.testkit.SharedFiles;

/** A headless Chromium of its own, driven through the DevTools protocol on loopback. */
final class Browser implements WebSocket.Listener {
  private static final int PATIENCE_SECONDS = 120;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
  private final StringBuilder partial = new StringBuilder();
  private final Path profile;
  private final Process process;
  private WebSocket socket;
  private String session;
  private int calls;

  Browser(Path profile) throws Exception {
    this.profile = profile;
    List<String> command = new ArrayList<>(List.of(executable(), "--user-data-dir=" + profile));
    command.addAll(
        List.of(
            "--headless",
            "--hide-scrollbars",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--remote-debugging-port=0"));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox"); // Chromium does not start as root otherwise.
    }
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(profile.resolve("log").toFile())
            .start();
  }

  /** Waits until the browser answers, and opens a tab. */
  void connect() throws Exception {
    Path ports = profile.resolve("DevToolsActivePort");
    for (int tenths = 0; !Files.exists(ports) || Files.readAllLines(ports).size() < 2; tenths++) {
      assertThat(process.isAlive() && tenths < 10 * PATIENCE_SECONDS)
          .as(Files.readString(profile.resolve("log")))
          .isTrue();
      Thread.sleep(100);
    }
    URI address = URI.create("ws://127.0.0.1:" + String.join("", Files.readAllLines(ports)));
    socket = HttpClient.newHttpClient().newWebSocketBuilder().buildAsync(address, this).get();
    JsonNode tab = call("Target.createTarget", Map.of("url", "about:blank")).get("targetId");
    session =
        call("Target.attachToTarget", Map.of("targetId", tab, "flatten", true))
            .get("sessionId")
            .asText();
    call("Page.enable", Map.of());
  }

  void open(Path page, int width) throws Exception {
    call(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    send("Page.navigate", Map.of("url", page.toUri().toString()));
    await(message -> message.path("method").asText().equals("Page.loadEventFired"));
  }

  /** Returns a JavaScript expression's value as text. */
  String evaluate(String expression) throws Exception {
    JsonNode answer = call("Runtime.evaluate", Map.of("expression", "String(" + expression + ")"));
    assertThat(answer.has("exceptionDetails")).as(answer.toString()).isFalse();
    return answer.at("/result/value").asText();
  }

  /** Focuses an element and presses keys, as someone without a mouse would. */
  void press(String selector, String keys) throws Exception {
    evaluate("document.querySelector('" + selector + "').focus()");
    for (String key : keys.split("", keys.length())) {
      call("Input.dispatchKeyEvent", Map.of("type", "char", "text", key));
    }
  }

  void screenshot(Path file) throws Exception {
    JsonNode shot = call("Page.captureScreenshot", Map.of("captureBeyondViewport", true));
    Files.createDirectories(file.getParent());
    Files.write(file, Base64.getDecoder().decode(shot.get("data").asText()));
  }

  void quit() throws InterruptedException {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroy();
    process.waitFor(10, SECONDS);
    children.forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().waitFor();
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
    partial.append(text);
    if (last) {
      messages.add(partial.toString());
      partial.setLength(0);
    }
    from.request(1);
    return null;
  }

  private JsonNode call(String method, Map<String, Object> params) throws Exception {
    send(method, params);
    JsonNode answer = await(message -> message.path("id").asInt() == calls);
    assertThat(answer.has("result")).as(answer.toString()).isTrue();
    return answer.get("result");
  }

  private void send(String method, Map<String, Object> params) throws Exception {
    var request = JSON.createObjectNode().put("id", ++calls).put("method", method);
    request.putPOJO("params", params);
    if (session != null) {
      request.put("sessionId", session);
    }
    socket.sendText(JSON.writeValueAsString(request), true).get();
  }

  private JsonNode await(Predicate<JsonNode> wanted) throws Exception {
    while (true) {
      String text = messages.poll(PATIENCE_SECONDS, SECONDS);
      assertThat(text).as("an answer from Chromium").isNotNull();
      JsonNode message = JSON.readTree(text);
      if (wanted.test(message)) {
        return message;
      }
    }
  }

  private static String executable() {
    Optional<Path> found =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv("PATH"))
            .map(folder -> Path.of(folder, "chromium"))
            .filter(Files::isExecutable)
            .findFirst();
    if (found.isEmpty()) {
      SharedFiles.skipUnlessRequired("chromium on the PATH");
    }
    return found.orElseThrow().toString();
  }
}
