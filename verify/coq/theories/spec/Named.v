(** The paper's two landscapes that depend on N, and the laws that their equilibria follow. *)

From CrowKimura Require Export Statement.

Definition mean (N : Z) (lambda : R) (p : Z -> R) : R := lambda.

(** * The central peak of Example 3.8: r_i = 1 where 2 i = N, and 0 elsewhere *)

Definition even_length (N : Z) : Prop := Z.Even N.
Definition peak_model (mu : R) (N : Z) : model := crow_kimura N (fun i => if (2 * i =? N)%Z then 1 else 0) mu mu.

(** The frequency of class N / 2 + n. *)
Definition centred (N : Z) (p : Z -> R) (n : Z) : R := p (N / 2 + n)%Z.

Definition peak_limit (mu : R) : R := sqrt (1 + mu ^ 2) - mu.
Definition peak_ratio (mu : R) : R := mu / (sqrt (1 + mu ^ 2) + 1).

(** The two-sided geometric law, on the integers n. *)
Definition peak_law (mu : R) (n : Z) : R := peak_limit mu * peak_ratio mu ^ Z.abs_nat n.

(** Along the even N, the mean fitness tends to [peak_limit], and the frequencies tend to [peak_law], both class by
    class and in the l^1 norm. *)
Definition peak_converges (mu : R) : Prop :=
  tends even_length (peak_model mu) mean (peak_limit mu) /\
  (forall n, tends even_length (peak_model mu) (fun N _ p => centred N p n) (peak_law mu n)) /\
  tends even_length (peak_model mu)
    (fun N _ p => total (peak_model mu N) (fun i => Rabs (p i - peak_law mu (i - N / 2)))) 0.

(** * The additive landscape of Example 3.6: r_i = 1 - i / N *)

Definition additive_model (mu : R) (N : Z) : model := crow_kimura N (fun i => 1 - IZR i / IZR N) mu mu.

(** n! / (k! (n - k)!) for 0 <= k <= n, and 0 for other k. *)
Definition choose (n k : Z) : R := if ((0 <=? k) && (k <=? n))%Z%bool then C (Z.to_nat n) (Z.to_nat k) else 0.
Definition binomial_law (N : Z) (q : R) (i : Z) : R := choose N i * q ^ Z.to_nat i * (1 - q) ^ Z.to_nat (N - i).

Definition additive_odds (mu : R) : R := 2 * mu / (1 + sqrt (1 + 4 * mu ^ 2)).
Definition additive_mean (mu : R) : R := 1 / (1 + additive_odds mu).
Definition mutant_fraction (mu : R) : R := additive_odds mu / (1 + additive_odds mu).

(** For every N the mean fitness is [additive_mean] and the law is binomial. Every fixed class empties as N grows. *)
Definition additive_solved (mu : R) : Prop :=
  from_length every_length (additive_model mu) 1 (fun N lambda p =>
    lambda = additive_mean mu /\ forall i, (0 <= i <= N)%Z -> p i = binomial_law N (mutant_fraction mu) i) /\
  tends every_length (additive_model mu) mean (additive_mean mu) /\
  (forall i, (0 <= i)%Z -> tends every_length (additive_model mu) (fun _ _ p => p i) 0).
