<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.polyband</groupId>
    <artifactId>polyband-parent</artifactId>
    <version>0.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>polyband-coding</artifactId>
  <name>Polyband coding</name>

  <properties>
    <module.name>dev.polyband.coding</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.polyband</groupId>
      <artifactId>polyband-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.polyband</groupId>
      <artifactId>polyband-reports</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
      <version>3.6.1</version>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
      <version>4.1.0</version>
    </dependency>
  </dependencies>
</project>
