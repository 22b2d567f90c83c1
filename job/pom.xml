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

  <artifactId>punctum-job</artifactId>
  <description>Commands, plans, reports and packaging.</description>

  <dependencies>
    <dependency>
      <groupId>org.punctum</groupId>
      <artifactId>punctum-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.punctum</groupId>
      <artifactId>punctum-datasets</artifactId>
    </dependency>
    <dependency>
      <groupId>org.punctum</groupId>
      <artifactId>punctum-udfs</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>org.jfree</groupId>
      <artifactId>jfreechart</artifactId>
      <version>1.5.6</version>
    </dependency>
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
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
