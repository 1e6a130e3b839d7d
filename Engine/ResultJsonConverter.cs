using System.Collections;
using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>
/// Writes results and reports of progress as JSON, whatever their status. What a result does not hold is null, and so
/// is an infinity unless the options allow named literals. The types name this converter themselves, so there is
/// nothing to register; it is public for the sake of generated serializer contexts.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ResultJsonConverter : JsonConverter<object>
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => typeof(IJsonObject).IsAssignableFrom(typeToConvert);

    /// <summary>Not supported: only a solver makes a result.</summary>
    public override object Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("Only a solver makes a result. Read the JSON into a type of your own.");

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, object? value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(options);
        switch (value)
        {
            case null:
                writer.WriteNullValue();
                break;
            case double number:
                WriteNumber(writer, number, options);
                break;
            case int or long:
                writer.WriteNumberValue(Convert.ToInt64(value, CultureInfo.InvariantCulture));
                break;
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case string or TimeSpan:
                writer.WriteStringValue(value.ToString());
                break;
            case IJsonObject nested:
                WriteObject(writer, nested.Properties(), options);
                break;
            case (string, object?)[] properties:
                WriteObject(writer, properties, options);
                break;
            case Enum choice when !options.TryGetTypeInfo(choice.GetType(), out _):
                writer.WriteNumberValue(Convert.ToInt64(choice, CultureInfo.InvariantCulture));
                break;
            case Enum choice:
                JsonSerializer.Serialize(writer, choice, options.GetTypeInfo(choice.GetType()));
                break;
            case CallersValue own:
                JsonSerializer.Serialize(writer, own.Value, options.GetTypeInfo(own.Type));
                break;
            default:
                writer.WriteStartArray();
                foreach (var item in (IEnumerable)value)
                    Write(writer, item, options);
                writer.WriteEndArray();
                break;
        }
    }

    private static void WriteNumber(Utf8JsonWriter writer, double number, JsonSerializerOptions options)
    {
        if (double.IsFinite(number))
            writer.WriteNumberValue(number);
        else if (options.NumberHandling.HasFlag(JsonNumberHandling.AllowNamedFloatingPointLiterals))
            writer.WriteStringValue(number.ToString(CultureInfo.InvariantCulture));
        else
            writer.WriteNullValue();
    }

    private void WriteObject(Utf8JsonWriter writer, (string, object?)[] properties, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        foreach (var (name, value) in properties)
        {
            if (value is null && options.DefaultIgnoreCondition != JsonIgnoreCondition.Never)
                continue;
            writer.WritePropertyName(options.PropertyNamingPolicy?.ConvertName(name) ?? name);
            Write(writer, value, options);
        }

        writer.WriteEndObject();
    }

    /// <summary>A value of the caller's own type, which the serializer writes by its own rules.</summary>
    internal sealed record CallersValue(object? Value, Type Type);
}
