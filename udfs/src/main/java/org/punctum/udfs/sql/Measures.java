package org.punctum.udfs.sql;

import java.util.List;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.api.java.UDF4;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.punctum.core.compare.Overlap;
import org.punctum.core.contract.UsageException;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;

/** Functions of complex arrays, each given as its {@code re} and {@code im}. */
final class Measures {
  private Measures() {}

  static UserDefinedFunction amplitude() {
    UDF2<Object, Object, @Nullable Object> function = (re, im) -> each(re, im, Math::hypot);
    return functions.udf(function, SqlValues.NUMBERS);
  }

  static UserDefinedFunction phase() {
    UDF2<Object, Object, @Nullable Object> function =
        (re, im) -> each(re, im, (x, y) -> Math.atan2(y, x));
    return functions.udf(function, SqlValues.NUMBERS);
  }

  static UserDefinedFunction nmse() {
    UDF4<Object, Object, Object, Object, @Nullable Double> function = Measures::nmseOf;
    return functions.udf(function, DataTypes.DoubleType);
  }

  private static @Nullable Object each(
      @Nullable Object re, @Nullable Object im, DoubleBinaryOperator measure) {
    if (re == null || im == null) {
      return null;
    }
    ComplexSamples values = complex(re, im);
    List<?> reals = SqlValues.list(re, "re");
    List<?> imaginaries = SqlValues.list(im, "im");
    @Nullable Double[] measures = new Double[values.length()];
    for (int i = 0; i < measures.length; i++) {
      if (reals.get(i) != null && imaginaries.get(i) != null) {
        measures[i] = measure.applyAsDouble(values.re().get(i), values.im().get(i));
      }
    }
    return measures;
  }

  private static @Nullable Double nmseOf(
      @Nullable Object re,
      @Nullable Object im,
      @Nullable Object truthRe,
      @Nullable Object truthIm) {
    if (re == null || im == null || truthRe == null || truthIm == null) {
      return null;
    }
    ComplexSamples estimate = complex(re, im);
    ComplexSamples truth = complex(truthRe, truthIm);
    if (estimate.length() != truth.length()) {
      throw new UsageException(
          "punctum_nmse got a signal of %s values and a truth of %s."
              .formatted(estimate.length(), truth.length()));
    }
    boolean unknown =
        Stream.of(re, im, truthRe, truthIm)
            .flatMap(array -> SqlValues.list(array, "re").stream())
            .anyMatch(Objects::isNull);
    return unknown || truth.length() == 0 ? null : Overlap.of(estimate, truth).nmse();
  }

  private static ComplexSamples complex(Object re, Object im) {
    List<?> reals = SqlValues.list(re, "re");
    List<?> imaginaries = SqlValues.list(im, "im");
    if (reals.size() != imaginaries.size()) {
      throw new UsageException(
          "re has "
              + reals.size()
              + " values and im "
              + imaginaries.size()
              + "; they must pair up.");
    }
    return new ComplexSamples(
        SqlValues.samples(reals, Precision.DOUBLE, "re"),
        SqlValues.samples(imaginaries, Precision.DOUBLE, "im"));
  }
}
