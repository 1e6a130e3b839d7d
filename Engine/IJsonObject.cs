namespace Boxstep;

/// <summary>Something that <see cref="ResultJsonConverter"/> can write.</summary>
internal interface IJsonObject
{
    /// <summary>
    /// Its properties, with null for what it does not hold. A value is a number, a flag, a text, an enum, a time span,
    /// an array of such properties, another object, or a sequence of any of these.
    /// </summary>
    (string Name, object? Value)[] Properties();
}
