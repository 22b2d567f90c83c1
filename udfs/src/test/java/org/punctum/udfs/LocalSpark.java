package org.punctum.udfs;

import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;

/** The one embedded Spark that this module's tests share. */
public final class LocalSpark {
  private LocalSpark() {}

  public static JavaSparkContext context() {
    SparkConf settings =
        new SparkConf()
            .setAppName("tests")
            .setMaster("local[2]")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "127.0.0.1")
            .set("spark.driver.bindAddress", "127.0.0.1")
            .set("spark.log.level", "ERROR");
    return JavaSparkContext.fromSparkContext(SparkContext.getOrCreate(settings));
  }
}
