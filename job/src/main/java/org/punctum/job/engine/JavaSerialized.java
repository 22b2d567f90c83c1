package org.punctum.job.engine;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;

/**
 * Takes a value through Spark's configured serializer, which may be a Kryo that cannot read
 * records.
 */
@DefaultSerializer(JavaSerializer.class)
record JavaSerialized<T>(T value) implements Serializable {}
