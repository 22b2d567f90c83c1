package org.punctum.job.cli;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.punctum.core.contract.Rejection;
import org.punctum.core.signal.Shape;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads {@code HxW}, or one number for a one-dimensional signal. */
final class ShapeConverter implements ITypeConverter<Shape> {
  private static final Pattern SIDES = Pattern.compile("(?:(\\d+)\\s*[xX×,]\\s*)?(\\d+)");

  @Override
  public Shape convert(String text) {
    Matcher sides = SIDES.matcher(text.strip());
    if (!sides.matches()) {
      throw new TypeConversionException(
          "'" + text + "' is not a shape. Write height x width, as in 256x512, or one length.");
    }
    try {
      long height = sides.group(1) == null ? 1 : Long.parseLong(sides.group(1));
      return new Shape(height, Long.parseLong(sides.group(2)));
    } catch (NumberFormatException e) {
      throw new TypeConversionException(text + " is past the limit of 2^40 pixels a signal.");
    } catch (Rejection e) {
      throw new TypeConversionException(e.getMessage() + ".");
    }
  }
}
