//! Any text as LaTeX that prints it.

use std::collections::BTreeSet;

const MATHS: [(char, &str); 70] = [
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('δ', "delta"),
    ('ε', "varepsilon"),
    ('ζ', "zeta"),
    ('η', "eta"),
    ('θ', "theta"),
    ('ι', "iota"),
    ('κ', "kappa"),
    ('λ', "lambda"),
    ('μ', "mu"),
    ('ν', "nu"),
    ('ξ', "xi"),
    ('π', "pi"),
    ('ρ', "rho"),
    ('σ', "sigma"),
    ('ς', "varsigma"),
    ('τ', "tau"),
    ('υ', "upsilon"),
    ('φ', "varphi"),
    ('χ', "chi"),
    ('ψ', "psi"),
    ('ω', "omega"),
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Θ', "Theta"),
    ('Λ', "Lambda"),
    ('Ξ', "Xi"),
    ('Π', "Pi"),
    ('Σ', "Sigma"),
    ('Φ', "Phi"),
    ('Ψ', "Psi"),
    ('Ω', "Omega"),
    ('⊤', "top"),
    ('⊥', "bot"),
    ('⊕', "oplus"),
    ('⊗', "otimes"),
    ('⊙', "odot"),
    ('⟨', "langle"),
    ('⟩', "rangle"),
    ('→', "rightarrow"),
    ('←', "leftarrow"),
    ('↔', "leftrightarrow"),
    ('⇒', "Rightarrow"),
    ('↦', "mapsto"),
    ('∅', "emptyset"),
    ('⊆', "subseteq"),
    ('⊂', "subset"),
    ('∈', "in"),
    ('∉', "notin"),
    ('∪', "cup"),
    ('∩', "cap"),
    ('∧', "wedge"),
    ('∨', "vee"),
    ('¬', "neg"),
    ('≤', "leq"),
    ('≥', "geq"),
    ('≠', "neq"),
    ('≈', "approx"),
    ('∞', "infty"),
    ('∀', "forall"),
    ('∃', "exists"),
    ('×', "times"),
    ('·', "cdot"),
    ('•', "bullet"),
    ('∘', "circ"),
    ('‖', "|"),
    ('✓', "surd"),
    ('✗', "times"),
];

/// Whether pdfLaTeX prints the letter without a package.
fn is_built_in(letter: char) -> bool {
    matches!(letter, ' '..='~' | '\u{A0}'..='\u{17E}' | '–' | '—' | '‘' | '’' | '“' | '”' | '…' | '€')
        && !"«»ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".contains(letter)
}

/// Letters that need a font of their own are added to `foreign`.
pub(in crate::figure) fn escape(text: &str, foreign: &mut BTreeSet<char>) -> String {
    let mut out = String::new();
    for letter in refinet_core::words::composed(text).chars() {
        match letter {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', letter]),
            '\\' => out.push_str(r"\textbackslash{}"),
            '<' => out.push_str(r"\textless{}"),
            '>' => out.push_str(r"\textgreater{}"),
            '|' => out.push_str(r"\textbar{}"),
            '^' => out.push_str(r"\textasciicircum{}"),
            '~' => out.push_str(r"\textasciitilde{}"),
            '`' => out.push_str(r"\textasciigrave{}"),
            // Only the typewriter font has it in every encoding.
            '"' => out.push_str(r"\texttt{\char34}"),
            // A pair of these would merge into one sign.
            '-' | '\'' | ',' if out.ends_with(letter) => out.extend(['{', '}', letter]),
            '₀'..='₉' => out.push_str(&format!("$_{}$", u32::from(letter) - u32::from('₀'))),
            '′' => out.push_str("$'$"),
            _ if letter.is_control() => out.push(' '),
            _ => match MATHS.iter().find(|(sign, _)| *sign == letter) {
                Some((_, command)) => out.extend([r"$\", command, "$"]),
                None => {
                    foreign.extend((!is_built_in(letter)).then_some(letter));
                    out.push(letter);
                }
            },
        }
    }
    out
}
