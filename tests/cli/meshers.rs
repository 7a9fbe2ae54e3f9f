//! Outside meshers, which are shell scripts here.
#![cfg(unix)]

use std::process::Stdio;
use std::time::Duration;

use crate::{Desk, Row, column};

const TRIANGLE: &str = "[[1,0],[0,1],[-1,-0.5],[1,0]]";
const LARGER: &str = "[[1.9,-1],[0,1.9],[-1.9,-1],[1.9,-1]]";

/// The row of one curve in [-2, 2]² under a script, whose path has a space in it.
fn row_under(desk: &Desk, curve: &str, script: &str, options: &str) -> Row {
    desk.write("c.txt", curve);
    desk.write("my mesher.sh", script);
    let mut command = desk.command(&format!("run c.txt --out o {options} --mesher"));
    assert!(
        command
            .arg("mine=sh 'my mesher.sh'")
            .output()
            .unwrap()
            .status
            .success()
    );
    desk.rows("o").remove(0)
}

/// What `check` says of these polylines.
fn checked(curve: &str, polylines: &str) -> String {
    let desk = Desk::new();
    desk.write("m.json", &format!("{{\"polylines\": [{polylines}]}}"));
    let output = desk
        .command(&format!("check {curve} m.json --box -2,2,-2,2"))
        .output()
        .unwrap();
    let out = String::from_utf8(output.stdout).unwrap();
    assert_eq!(
        output.status.code(),
        Some(i32::from(!out.starts_with("ok")))
    );
    out
}

fn has_ended(desk: &Desk) -> bool {
    let state = || {
        std::process::Command::new("ps")
            .args(["-o", "stat=", "-p", desk.read("pid").trim()])
            .output()
            .unwrap()
            .stdout
    };
    eventually(|| !state().iter().any(|letter| b"RS".contains(letter)))
}

fn eventually(holds: impl Fn() -> bool) -> bool {
    (0..1000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        holds()
    })
}

#[test]
fn a_right_reply_is_verified_and_goes_through_every_command() {
    let desk = Desk::new();
    let script = format!(
        "cat > request; echo '{{\"polylines\": [{TRIANGLE}], \"boxes\": 7, \"seconds\": 0.25}}'"
    );
    let row = row_under(&desk, "x^2+y^2=1", &script, "--repeat 2 --epsilon 1.5");
    let cells = [
        "algorithm",
        "status",
        "certified",
        "verified",
        "ovals",
        "boxes",
        "seconds",
    ]
    .map(|name| row[name].as_str());
    assert_eq!(
        cells,
        ["mine", "ok", "false", "true", "1", "7", "0.250000000"]
    );
    let request: serde_json::Value = serde_json::from_str(&desk.read("request")).unwrap();
    assert_eq!(
        request["terms"],
        serde_json::json!([[0, 0, "-1"], [0, 2, "1"], [2, 0, "1"]])
    );
    assert_eq!([&request["box"][0], &request["epsilon"]], ["-2", "3/2"]);
    assert!(desk.expect(0, "table o --columns boxes").out.contains('7'));

    desk.edit("o", "base", |_| {});
    let row = row_under(
        &desk,
        "x^2+y^2=1",
        &format!("echo '{{\"polylines\": [{LARGER}, {TRIANGLE}]}}'"),
        "",
    );
    assert!(
        row["status"] == "mismatch"
            && row["message"].starts_with("2 ovals where there is 1; look at (")
    );
    assert!(
        desk.expect(1, "compare base o")
            .out
            .contains("curve-1 (mine): status ok → mismatch")
    );
    desk.expect(0, "report o --out r");
    let page = desk.read("r/index.html");
    assert!(page.contains("class=\"overlay\"") && page.contains("class=\"closer\""));
    row_under(&desk, "x", "false", "--algorithm cxy");
    assert_eq!(column(&desk.rows("o"), "algorithm"), ["cxy", "mine"]);
}

#[test]
fn wrong_pictures_are_told_in_a_users_words() {
    let nested = "(x^2+y^2-1)(x^2+y^2-3)";
    for (curve, polylines, message) in [
        (
            nested,
            format!("{TRIANGLE}, [[1,1],[1.5,1],[1,1.5],[1,1]]").as_str(),
            "nest as <2> where they should as <1<1>>",
        ),
        (
            "x^2+y^2-1",
            "[[-1,-1],[1,1],[1,-1],[-1,1],[-1,-1]]",
            "has an extra singular point with 4 half-branches at (0, 0)",
        ),
        (
            "xy",
            "[[-2,0],[-0.1,0.1],[0,2]], [[2,0],[0.1,-0.1],[0,-2]]",
            "the singular point with 4 half-branches at (0, 0) is missing",
        ),
        (
            "xy-1",
            "[[-2,-0.5],[0.5,2]], [[2,0.5],[-0.5,-2]]",
            "led to the boundary differently",
        ),
        ("x^2+y^2", "", "the isolated point at (0, 0) is missing"),
        ("y", "[[-2,0],[1.99,0]]", "loose end at (1.99, 0)"),
    ] {
        let out = checked(curve, polylines);
        assert!(out.contains(message), "{out}");
    }
}

#[test]
fn untidy_pictures_are_not_called_wrong() {
    for (curve, polylines) in [
        (
            "y",
            "[[-3,0],[0,0],[0,0],[1,0],[0.5,0],[1.9999999,0]], [[5,5],[6,6]]",
        ),
        (
            "x^2+y^2-1",
            "[[1,0],[0,1]], [[-1,0],[0,1]], [[-1,0],[0,-1],[1,-2.4e-16]]",
        ),
        ("xy", "[[-2,0],[2,0]], [[0,-2],[0,2]]"),
        (
            "xy(3y-x)",
            "[[-2,0],[2,0]], [[0,-2],[0,2]], [[-2,-0.6666667],[2,0.6666666]]",
        ),
        ("y^2-x^3", "[[1.5,2],[0,0],[\"3/2\",-2]]"),
        ("x^2+y^2", "[[0,0]]"),
    ] {
        assert!(checked(curve, polylines).starts_with("ok"), "{curve}");
    }
}

#[test]
fn our_own_meshes_pass_and_their_cusps_are_held_to() {
    let (desk, curve) = (Desk::new(), "(y^2-x^3)(x^2+y^2-10^-30)");
    desk.expect(0, &format!("mesh {curve} --box -1,3,-2,2 --out m.json"));
    desk.expect(0, &format!("check {curve} m.json"));
    desk.write(
        "m.json",
        r#"{"vertices": [[1.5,2],[0,0],[1.5,-2]], "edges": [[0,1],[1,2]], "singular": []}"#,
    );
    assert!(
        desk.expect(1, "check y^2-x^3 m.json")
            .out
            .contains("the singular point with 2 half-branches at (0, 0) is missing")
    );
    desk.refuses("check x^2+y^2-4 m.json", "touches the box");
    desk.write("m.json", r#"{"vertices": [[1,2]], "edges": [[0,1]]}"#);
    desk.refuses("check x m.json", "there is no vertex 1");
}

#[test]
fn a_program_that_misbehaves_costs_one_row() {
    for (script, options, status, message) in [
        (
            "echo garbage",
            "",
            "crashed",
            "expected value at line 1 column 1; it starts `garbage`",
        ),
        (
            "echo '{\"polylines\": [[[1e99999, 0]]]}'",
            "",
            "crashed",
            "not a number",
        ),
        (
            "echo oops >&2; exit 3",
            "",
            "crashed",
            "status: 3; its standard error ends: oops",
        ),
        ("yes", "", "crashed", "limit of 64 MiB"),
        ("sleep 60", "--timeout 0.2", "timeout", "out of time"),
    ] {
        let row = row_under(&Desk::new(), "x", script, options);
        assert!(
            row["status"] == status && row["message"].contains(message),
            "{script}: {}",
            row["message"]
        );
    }
    Desk::new().refuses("run --mesher pv=true", "one of our algorithms");
}

#[test]
fn no_child_outlives_its_row_or_an_interrupt() {
    let desk = Desk::new();
    let row = row_under(
        &desk,
        "x^2+1",
        "sleep 60 & echo $! > pid; echo '{\"polylines\": []}'",
        "",
    );
    assert!(row["status"] == "ok" && has_ended(&desk));

    let desk = Desk::new();
    desk.write("m.sh", "sleep 60 & echo $! > new; mv new pid; wait");
    let mut run = desk
        .command("run --threads 1 --mesher")
        .arg("mine=sh m.sh")
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    assert!(eventually(|| desk.path("pid").exists()));
    send("TERM", run.id());
    assert!(!run.wait().unwrap().success() && has_ended(&desk));
    assert!(desk.rows("curvebench-out").is_empty());
}

const EMPTY_REPLY: &str = "echo '{\"polylines\": []}'";

#[test]
fn a_program_that_cannot_be_started_is_bad_usage_and_costs_no_results() {
    use std::os::unix::fs::PermissionsExt;
    let desk = Desk::new();
    row_under(&desk, "x^2+1", EMPTY_REPLY, "");
    desk.write("plain", "");
    desk.write("script", "#!/no/such/interpreter\n");
    std::fs::set_permissions(desk.path("script"), PermissionsExt::from_mode(0o755)).unwrap();
    for program in ["no-such-python", "./plain", "./script"] {
        desk.refuses(
            &format!("run c.txt -q --out o --mesher mine={program}"),
            "cannot be started",
        );
        assert_eq!(column(&desk.rows("o"), "status"), ["ok"]);
    }
    let quiet = desk.expect(0, "run c.txt -q --out o --mesher mine=false");
    assert!(quiet.err.contains("1 of 1 row crashed"));
}

#[test]
fn resuming_redoes_crashed_rows_and_refuses_an_edited_adapter() {
    let (desk, script) = (Desk::new(), format!("test -e mended && {EMPTY_REPLY}"));
    assert_eq!(row_under(&desk, "x^2+1", &script, "")["status"], "crashed");
    desk.write("mended", "");
    assert_eq!(
        row_under(&desk, "x^2+1", &script, "--resume")["status"],
        "ok"
    );

    desk.write("my mesher.sh", EMPTY_REPLY);
    let mut again = desk.command("run c.txt --out o --resume --mesher");
    let output = again.arg("mine=sh 'my mesher.sh'").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("my mesher.sh has changed"));
}

fn send(signal: &str, process: impl std::fmt::Display) {
    let kill = format!("kill -s {signal} {process}");
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success()
    );
}

/// A run of one curve under a script that has begun, and has written its process's number to `pid`.
fn run_under_way(desk: &Desk, rest_of_script: &str, options: &str) -> std::process::Child {
    desk.write("c.txt", "x^2+1");
    desk.write(
        "m.sh",
        &format!("echo $$ > new; mv new pid; {rest_of_script}"),
    );
    let mut command = desk.command(&format!("run c.txt -q --out o {options} --mesher"));
    let run = command.arg("mine=sh m.sh").spawn().unwrap();
    assert!(eventually(|| desk.path("pid").exists()));
    run
}

#[test]
fn a_suspension_is_no_timeout() {
    let desk = Desk::new();
    let script = format!("until test -e go; do sleep 0.05; done; {EMPTY_REPLY}");
    let mut run = run_under_way(&desk, &script, "--timeout 3");
    send("STOP", run.id());
    std::thread::sleep(Duration::from_millis(3200));
    send("CONT", run.id());
    std::thread::sleep(Duration::from_millis(100));
    desk.write("go", "");
    assert!(run.wait().unwrap().success());
    assert_eq!(column(&desk.rows("o"), "status"), ["ok"]);
}

#[test]
fn a_hung_mesher_does_not_outlive_a_killed_run() {
    let desk = Desk::new();
    let mut run = run_under_way(&desk, "sleep 60", "");
    send("KILL", run.id());
    assert!(!run.wait().unwrap().success() && has_ended(&desk));
}

#[test]
fn a_signal_to_the_run_and_its_mesher_leaves_no_row() {
    for script in ["exec sleep 60", "trap 'exit 1' TERM; sleep 60 & wait"] {
        let desk = Desk::new();
        let mut run = run_under_way(&desk, script, "");
        send("TERM", format!("{} {}", run.id(), desk.read("pid").trim()));
        assert!(!run.wait().unwrap().success());
        assert!(desk.rows("o").is_empty());
    }
}

#[test]
fn a_signal_that_the_caller_ignores_stays_ignored() {
    let desk = Desk::new();
    desk.write("c.txt", "x^2+1");
    desk.write(
        "m.sh",
        &format!("kill -s HUP $PPID; sleep 0.1; {EMPTY_REPLY}"),
    );
    let line = "trap '' HUP; exec \"$0\" run c.txt -q --out o --mesher 'mine=sh m.sh'";
    let mut shell = std::process::Command::new("sh");
    shell
        .current_dir(desk.path("."))
        .args(["-c", line, env!("CARGO_BIN_EXE_curvebench")]);
    assert!(shell.status().unwrap().success());
}

/// Each shell holds 20 MB in a variable, and for a moment a few times as much.
#[cfg(target_os = "linux")]
#[test]
fn memory_is_counted_once_and_for_every_process() {
    let fill = "text=$(head -c 20000000 /dev/zero | tr '\\0' x)";
    let forks = format!(
        "{fill}; for k in 1 2 3 4 5 6 7 8 9 10 11 12; do (sleep 1; :) & done; wait; {EMPTY_REPLY}"
    );
    assert_eq!(
        row_under(&Desk::new(), "x^2+1", &forks, "--max-memory 150MB")["status"],
        "ok"
    );
    // An orphan is on no list of the program's children.
    let orphan = format!("( ({fill}; sleep 60; :) & ); sleep 60");
    let row = row_under(&Desk::new(), "x^2+1", &orphan, "--max-memory 15MB");
    assert_eq!(
        [&row["status"], &row["message"]],
        ["budget", "more than 14.3 MiB of memory (--max-memory)"]
    );
}

#[test]
fn judging_keeps_to_the_limit_on_memory() {
    let desk = Desk::new();
    let points: Vec<String> = (0..40_000)
        .map(|k| format!("[{}, 0]", f64::from(k) / 8000.0 - 2.5))
        .collect();
    desk.write(
        "m.json",
        &format!("{{\"polylines\": [[{}]]}}", points.join(",")),
    );
    let row = row_under(&desk, "y", "exec cat m.json", "--max-memory 4MB");
    assert!(
        row["status"] == "budget" && row["message"].contains("while judging"),
        "{}",
        row["message"]
    );
}

#[test]
fn a_reply_is_held_to_epsilon_and_its_distance_is_watched() {
    let desk = Desk::new();
    let under = |polyline: &str, options: &str| {
        row_under(
            &desk,
            "x^2+y^2=1",
            &format!("echo '{{\"polylines\": [{polyline}]}}'"),
            options,
        )
    };
    let tiny = under(
        "[[1.8,1.8],[1.9,1.8],[1.8,1.9],[1.8,1.8]]",
        "--epsilon 0.01",
    );
    assert!(tiny["status"] == "mismatch" && tiny["message"].contains("more than ε = 1/100"));

    // A square in the unit circle is 1 - √½ = 0.29 from it, and the triangle is farther.
    let square = "[[1,0],[0,1],[-1,0],[0,-1],[1,0]]";
    assert_eq!(under(square, "--epsilon 0.3")["status"], "ok");
    desk.edit("o", "base", |_| {});
    desk.expect(0, "compare base o");
    under(TRIANGLE, "--distance");
    assert!(
        desk.expect(1, "compare base o --ignore-counts")
            .out
            .contains("distance 0.2")
    );
    desk.expect(0, "compare o base --ignore-counts");
    under(square, "");
    assert!(desk.expect(1, "compare base o").out.contains("→ none"));
}

#[test]
fn check_draws_a_mismatch_closer() {
    let desk = Desk::new();
    desk.write("m.json", r#"{"polylines": [[[-2,0],[1.99,0]]]}"#);
    let out = desk.expect(1, "check y m.json --distance --out p.svg").out;
    assert!(
        out.contains("distance: 0.01 ± ") && desk.read("p.svg").contains("class=\"closer\""),
        "{out}"
    );
    desk.refuses("check y m.json --out p.png", "must end in .svg");
}
