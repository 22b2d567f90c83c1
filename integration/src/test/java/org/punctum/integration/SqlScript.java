package org.punctum.integration;

import org.apache.spark.sql.SparkSession;

/** A user's Spark application that knows nothing of Punctum: it runs its arguments as SQL. */
public final class SqlScript {
  private SqlScript() {}

  public static void main(String[] statements) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    for (String statement : statements) {
      spark.sql(statement);
    }
    spark.stop();
  }
}
