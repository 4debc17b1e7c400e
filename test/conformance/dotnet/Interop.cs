// Answers one request a line: {"library":…,"settings":…,"sample":…,"json":…}.
// Without json it writes the sample. With it, it reads the json as the sample's type and writes the result.
using System;
using System.Collections.Generic;
using System.Text.Json;
using System.Text.Json.Serialization;
using Newtonsoft.Json;

namespace Demo;

class Person {
    public string Name { get; set; }
    public Person Manager { get; set; }
    public List<Person> Reports { get; set; }
}

class Team {
    public Person Lead { get; set; }
    public List<Person> Members { get; set; }
    public List<Person> OnCall { get; set; }
    public Dictionary<int, Person> Desks { get; set; }
    public Dictionary<int, Person> Lockers { get; set; }
    public Tuple<int, Person> First { get; set; }
}

class Rota {
    public Person[] Early { get; set; }
    public Person[] Late { get; set; }
}

class Bookings {
    public Tuple<int, string> Morning { get; set; }
    public Tuple<int, string> Evening { get; set; }
}

[JsonDerivedType(typeof(Dog), "dog")]
[JsonDerivedType(typeof(Cat), "cat")]
class Animal { public string Name { get; set; } }
class Dog : Animal { public int Bark { get; set; } }
class Cat : Animal { }
class Box<T> { public T Item { get; set; } }

class Shelter {
    public Animal Mascot { get; set; }
    public List<Animal> Animals { get; set; }
    public Dictionary<int, Animal> Pens { get; set; }
    public byte[] Logo { get; set; }
    public Tuple<int, string> Licence { get; set; }
}

class Tuples {
    public Tuple<int, string> Pair { get; set; }
    public (long, (bool, double)) Nested { get; set; }
    public (int, int, int, int, int, int, int, int, string) Long { get; set; }
}

enum Zone { Dock, HighBay = 7 }
[Flags] enum Perm { None = 0, Read = 1, WriteAll = 2, ReadWrite = 3, Exec = 4, Admin = 8 }

class Keys {
    public Dictionary<double, double> Doubles { get; set; }
    public Dictionary<float, float> Floats { get; set; }
    public Dictionary<decimal, decimal> Decimals { get; set; }
    public Dictionary<long, long> Longs { get; set; }
    public Dictionary<bool, bool> Booleans { get; set; }
    public Dictionary<Zone, Zone> Zones { get; set; }
    public Dictionary<Perm, Perm> Perms { get; set; }
    public Dictionary<Guid, Guid> Guids { get; set; }
    public Dictionary<string, string> Strings { get; set; }
    public Dictionary<DateTime, DateTime> Dates { get; set; }
    public Dictionary<DateTime, DateTime> Instants { get; set; }
    public Dictionary<DateTime, DateTime> Unspecified { get; set; }
    public Dictionary<DateTimeOffset, DateTimeOffset> Offsets { get; set; }
    public Dictionary<TimeSpan, TimeSpan> Spans { get; set; }
    public Dictionary<DateOnly, DateOnly> Days { get; set; }
    public Dictionary<TimeOnly, TimeOnly> Times { get; set; }
}

record Request(string Library, string Settings, string Sample, string Json);

static class Program {
    static object Sample(string name) {
        var ann = new Person { Name = "Ann" };
        var bo = new Person { Name = "Bo", Manager = ann };
        ann.Reports = new() { bo };
        var members = new List<Person> { ann, bo };
        var desks = new Dictionary<int, Person> { [10] = bo, [2] = ann };
        var slot = Tuple.Create(1, "a");
        var rex = new Dog { Name = "Rex", Bark = 3 };
        return name switch {
            "team" => new Team { Lead = ann, Members = members, OnCall = members, Desks = desks, Lockers = desks, First = Tuple.Create(1, bo) },
            "rota" => new Rota { Early = new[] { ann, bo }, Late = new[] { bo } },
            "bookings" => new Bookings { Morning = slot, Evening = slot },
            "shelter" => new Shelter {
                Mascot = rex,
                Animals = new() { new Cat { Name = "Tom" }, new Animal { Name = "Stray" } },
                Pens = new() { [7] = rex },
                Logo = new byte[] { 1, 2 },
                Licence = slot,
            },
            "bag" => new Dictionary<string, object> {
                ["text"] = "a",
                ["dog"] = rex,
                ["word"] = new Box<string> { Item = "b" },
                ["lists"] = new Box<Dictionary<string, int[]>> { Item = new() { ["c"] = new[] { 1 } } },
                ["numbers"] = new List<int> { 1, 2 },
                ["zones"] = new Dictionary<Zone, int> { [Zone.HighBay] = 1 },
                ["bytes"] = new byte[] { 1, 2 },
                ["pair"] = slot,
            },
            "tuples" => new Tuples { Pair = slot, Nested = (9007199254740993, (true, 0.5)), Long = (1, 2, 3, 4, 5, 6, 7, 8, "i") },
            "tupleKeys" => new Dictionary<(int, string, bool, double, Zone, (int, int)), int> { [(1, "a b", true, 1e-5, Zone.HighBay, (2, 3))] = 1 },
            "ambiguousKeys" => new Dictionary<(string, string), int> { [("a, b", "c")] = 1 },
            "times" => new Tuple<DateTime, DateTimeOffset>(
                new DateTime(2026, 3, 5, 6, 7, 8, 120, DateTimeKind.Utc),
                new DateTimeOffset(2026, 3, 5, 6, 7, 8, TimeSpan.FromHours(-3.5))),
            "zones" => new Dictionary<Zone, Zone> { [Zone.HighBay] = Zone.HighBay },
            "keys" => new Keys(),
            "json" => new object(),
            _ => throw new ArgumentException(name),
        };
    }

    static string BySystemTextJson(Request request, object sample) {
        var defaults = request.Library == "aspNetCore" ? JsonSerializerDefaults.Web : JsonSerializerDefaults.General;
        var options = new JsonSerializerOptions(defaults) { IncludeFields = true, WriteIndented = true };
        if (request.Settings.Contains("references")) options.ReferenceHandler = ReferenceHandler.Preserve;
        if (request.Settings.Contains("snakeEnums")) {
            options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower));
            options.DictionaryKeyPolicy = JsonNamingPolicy.SnakeCaseLower;
        }
        var value = request.Json == null ? sample : System.Text.Json.JsonSerializer.Deserialize(request.Json, sample.GetType(), options);
        return System.Text.Json.JsonSerializer.Serialize(value, options);
    }

    static string ByJsonNet(Request request, object sample) {
        var settings = new JsonSerializerSettings { Formatting = Formatting.Indented };
        foreach (var setting in request.Settings.Split(' ')) {
            if (setting == "references") settings.PreserveReferencesHandling = PreserveReferencesHandling.All;
            if (setting == "objectReferences") settings.PreserveReferencesHandling = PreserveReferencesHandling.Objects;
            if (setting == "fullNames") settings.TypeNameAssemblyFormatHandling = TypeNameAssemblyFormatHandling.Full;
            if (setting == "microsoftDates") settings.DateFormatHandling = DateFormatHandling.MicrosoftDateFormat;
            if (Enum.TryParse(setting, out TypeNameHandling handling)) settings.TypeNameHandling = handling;
        }
        var value = request.Json == null ? sample : JsonConvert.DeserializeObject(request.Json, sample.GetType(), settings);
        return JsonConvert.SerializeObject(value, settings);
    }

    static void Main() {
        var web = new JsonSerializerOptions(JsonSerializerDefaults.Web);
        for (string line; (line = Console.ReadLine()) != null;) {
            object answer;
            try {
                var request = System.Text.Json.JsonSerializer.Deserialize<Request>(line, web);
                var sample = Sample(request.Sample);
                answer = new { json = request.Library == "jsonNet" ? ByJsonNet(request, sample) : BySystemTextJson(request, sample) };
            } catch (Exception error) {
                answer = new { error = error.Message };
            }
            Console.WriteLine(System.Text.Json.JsonSerializer.Serialize(answer));
        }
    }
}
