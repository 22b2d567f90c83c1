<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.punctum</groupId>
    <artifactId>punctum-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>punctum-datasets</artifactId>
  <description>What is stored and how it is read and written: tables, results, detector formats.</description>

  <dependencies>
    <dependency>
      <groupId>org.punctum</groupId>
      <artifactId>punctum-core</artifactId>
    </dependency>
    <!-- Inflates detector frames over twice as fast as the JDK's zlib. -->
    <dependency>
      <groupId>com.fulcrumgenomics</groupId>
      <artifactId>jlibdeflate</artifactId>
      <version>0.1.0</version>
    </dependency>
    <dependency>
      <groupId>com.twelvemonkeys.imageio</groupId>
      <artifactId>imageio-tiff</artifactId>
      <version>3.15.0</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
      <version>1.14.1</version>
    </dependency>
    <dependency>
      <groupId>org.brotli</groupId>
      <artifactId>dec</artifactId>
      <version>0.1.2</version>
    </dependency>
    <!-- For the Hadoop, Parquet, Jackson and codec versions that Spark ships. Spark itself is off limits here. -->
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.punctum</groupId>
      <artifactId>punctum-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
