package io.seedplex.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.security.auth.module.UnixSystem;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import org.awaitility.Awaitility;
import org.openqa.selenium.By;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Drives a headless Chromium that is found on the PATH. Nothing is downloaded to run it. */
final class Browser implements AutoCloseable {
  private final ChromeDriver driver;
  private final Path downloads;

  /** Skips the test without Chromium, or fails it if {@code seedplex.browser.required} is set. */
  Browser(Path folder) {
    Optional<File> chromium = onPath("chromium", "chromium-browser", "google-chrome");
    Optional<File> chromedriver = onPath("chromedriver");
    assumeTrue(
        Boolean.getBoolean("seedplex.browser.required")
            || (chromium.isPresent() && chromedriver.isPresent()),
        "chromium and chromedriver are not on the PATH");
    assertThat(chromium).as("chromium on the PATH").isPresent();
    assertThat(chromedriver).as("chromedriver on the PATH").isPresent();
    downloads = folder.resolve("downloads");
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(chromium.orElseThrow())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--window-size=1280,1000",
                "--user-data-dir=" + folder.resolve("profile"));
    if (new UnixSystem().getUid() == 0) {
      options.addArguments("--no-sandbox"); // Chromium has no sandbox for root.
    }
    options.setExperimentalOption(
        "prefs", Map.of("download.default_directory", downloads.toString()));
    options.setCapability(ChromeOptions.LOGGING_PREFS, Map.of(LogType.BROWSER, "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(chromedriver.orElseThrow())
                .build(),
            options);
  }

  /** Loads the page anew, even if only the part after # differs. */
  void open(String address) {
    driver.get("about:blank");
    driver.get(address);
  }

  WebElement find(String css) {
    return retry(() -> driver.findElement(By.cssSelector(css)));
  }

  /** Presses the button or link with this label. */
  void press(String label) {
    retry(
        () -> {
          driver
              .findElement(
                  By.xpath("//*[self::a or self::button][normalize-space()='" + label + "']"))
              .click();
          return true;
        });
  }

  void type(String name, CharSequence... keys) {
    WebElement field = find("[name=" + name + "]");
    field.clear();
    field.sendKeys(keys);
  }

  /** Waits until the page shows all of these. */
  void awaitText(String... texts) {
    Awaitility.await()
        .atMost(Duration.ofMinutes(2))
        .untilAsserted(
            () -> assertThat((String) run("return document.body.innerText")).contains(texts));
  }

  /** The text of each visible element that matches. */
  List<String> texts(String css) {
    String script =
        "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility()).map(e => e.textContent)";
    return ((List<?>) driver.executeScript(script, css)).stream().map(String::valueOf).toList();
  }

  Object run(String script) {
    return driver.executeScript(script);
  }

  /** Whether the page needs no sideways scrolling on a phone. */
  boolean fitsAPhone() {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 360, "height", 700, "deviceScaleFactor", 1, "mobile", false));
    try {
      return (Boolean)
          run(
              "return document.documentElement.scrollWidth <= document.documentElement.clientWidth");
    } finally {
      driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  String downloaded(String name) throws IOException {
    Path file = downloads.resolve(name);
    Awaitility.await().atMost(Duration.ofMinutes(1)).until(() -> file.toFile().length() > 0);
    return Files.readString(file);
  }

  /** Script errors and violations of the content security policy, since the last call. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .filter(
            message -> !message.matches(".*/(admin|seeds|console/access)\\b.* status of 40\\d .*"))
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }

  /**
   * Repeats a step until it succeeds, since a view appears only once its data has come, and is
   * replaced when the data changes.
   */
  private static <T> T retry(Callable<T> step) {
    return Awaitility.await()
        .atMost(Duration.ofMinutes(2))
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .until(step, Objects::nonNull);
  }

  private static Optional<File> onPath(String... names) {
    return Arrays.stream(names)
        .flatMap(
            name ->
                Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                    .map(dir -> new File(dir, name)))
        .filter(File::canExecute)
        .findFirst();
  }
}
