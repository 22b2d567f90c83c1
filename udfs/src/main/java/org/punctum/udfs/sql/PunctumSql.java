package org.punctum.udfs.sql;

import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.punctum.core.contract.PublicApi;
import scala.Function1;
import scala.runtime.BoxedUnit;

/**
 * Punctum's Spark SQL functions. Name this class in {@code spark.sql.extensions}, or call {@link
 * #register}.
 */
@PublicApi
public final class PunctumSql implements Function1<SparkSessionExtensions, BoxedUnit> {
  /** For Spark, which makes an extension from its class name. */
  public PunctumSql() {}

  /** Makes the functions available in one session. */
  public static void register(SparkSession spark) {
    SqlFunction.all().forEach(function -> function.register(spark));
  }

  /**
   * Spark builds a check rule once for each session, before its first query. The direct way, {@code
   * injectFunction}, takes Scala collections, which differ between Spark 3.5 and 4.
   */
  @Override
  public BoxedUnit apply(SparkSessionExtensions extensions) {
    extensions.injectCheckRule(
        session -> {
          register(session);
          return plan -> BoxedUnit.UNIT;
        });
    return BoxedUnit.UNIT;
  }
}
