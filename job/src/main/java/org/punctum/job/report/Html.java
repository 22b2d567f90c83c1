package org.punctum.job.report;

import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;

/** Markup that is safe to put in a page. Whatever is not {@code Html} is escaped on its way in. */
public record Html(String markup) {
  public static final Html NONE = new Html("");

  /** Fills a template of ours, as {@link String#format} does, with escaped values. */
  @SuppressWarnings("AnnotateFormatMethod") // the values are converted before they are formatted
  public static Html of(String template, Object... values) {
    Object[] safe = Arrays.stream(values).map(Html::safe).toArray();
    return new Html(String.format(Locale.ROOT, template, safe));
  }

  private static Object safe(Object value) {
    if (value instanceof Html html) {
      return html.markup;
    }
    if (value instanceof Collection<?> parts) {
      return parts.stream().map(part -> safe(part).toString()).collect(Collectors.joining("\n"));
    }
    return value instanceof Number ? value : escape(value.toString());
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;")
        .replaceAll("[\\p{Cc}&&[^\\t\\n]]", "\uFFFD");
  }
}
