(** The error threshold of a fixed landscape, and the limit distribution of the paper's (3.7).

    A fixed landscape is one sequence r_0, r_1, ..., cut off at N. Both mutation rates are mu. *)

From CrowKimura Require Export Spec.

Definition fixed_landscape (r : Z -> R) (mu : R) (N : Z) : model := crow_kimura N r mu mu.

Definition mean_fitness_tends r mu (limit : R) :=
  tends every_length (fixed_landscape r mu) (fun _ lambda _ => lambda) limit.
Definition frequency_tends r mu (j : Z) (limit : R) :=
  tends every_length (fixed_landscape r mu) (fun _ _ p => p j) limit.
Definition every_class_empties r mu := forall j, (0 <= j)%Z -> frequency_tends r mu j 0.

(** The property holds at the equilibrium for all large N. *)
Definition in_the_end r mu (property : R -> (Z -> R) -> Prop) :=
  exists N0, from_length every_length (fixed_landscape r mu) N0 (fun _ => property).

(** * Landscapes *)

Definition bounded_landscape (r : Z -> R) := exists low high, forall j, (0 <= j)%Z -> low <= r j <= high.
Definition supremum (r : Z -> R) (M : R) := is_lub (fun x => exists j, (0 <= j)%Z /\ x = r j) M.

(** The peak a is the last class with the greatest fitness. There is none if that fitness recurs for ever. *)
Definition peak (r : Z -> R) (a : Z) :=
  (0 <= a)%Z /\ (forall j, (0 <= j < a)%Z -> r j <= r a) /\ (forall j, (a < j)%Z -> r j < r a).
Definition maximum_recurs (r : Z -> R) := forall n, exists a, (n <= a)%Z /\ forall j, (0 <= j)%Z -> r j <= r a.

Definition has_period (s : Z -> R) (q : Z) := (0 < q)%Z /\ forall j, s (j + q)%Z = s j.

(** r_j - s_j tends to 0. *)
Definition approaches (r s : Z -> R) := forall eps, 0 < eps -> exists n, forall j, (n <= j)%Z -> Rabs (r j - s j) < eps.

(** Eventually periodic landscapes are of this kind, and so are convergent ones. *)
Definition nearly_periodic (r : Z -> R) := exists s q, has_period s q /\ approaches r s.

(** * The true threshold

    Let J be the symmetric tridiagonal matrix with the diagonal r_j and the off-diagonal mu / 2. *)

(** The quadratic form of x - J on the classes a, ..., a + k, at the vector u. *)
Fixpoint form (r : Z -> R) (mu x : R) (u : Z -> R) (a : Z) (k : nat) : R :=
  (x - r a) * u a ^ 2 + match k with O => 0 | S k => form r mu x u (a + 1) k - mu * u a * u (a + 1)%Z end.

(** From some class on, the spectrum of J is at most x. *)
Definition tail_at_most r mu x := exists n, forall u a k, (n <= a)%Z -> 0 <= form r mu x u a k.

(** E = E(mu) is the infimum of those x: the top of the spectrum of the far tail. *)
Definition tail_top r mu (E : R) :=
  (forall x, E < x -> tail_at_most r mu x) /\ (forall x, tail_at_most r mu x -> E <= x).

(** At the threshold mu_c, the tail's spectrum reaches the greatest fitness. *)
Definition threshold r (mu_c : R) := 0 <= mu_c /\ exists M, supremum r M /\ tail_top r mu_c M.

(** * The paper's formulas (3.7), for the peak k = a. For a = 0 they are those of Lemma 3.10. *)

(** mu^n / ((r_a - r_(a+1)) ... (r_a - r_(a+n))) *)
Fixpoint paper_term (r : Z -> R) (mu : R) (a : Z) (n : nat) : R :=
  match n with O => 1 | S k => paper_term r mu a k * mu / (r a - r (a + Z.of_nat n)%Z) end.

Definition weight r mu (a j : Z) : R := if (j <? a)%Z then 0 else paper_term r mu a (Z.to_nat (j - a)).

(** The weights sum to [mass], so that weight / mass is a distribution. *)
Definition total_weight r mu a (mass : R) := infinite_sum (paper_term r mu a) mass.

Definition formulas_defined r mu := exists a mass, peak r a /\ total_weight r mu a mass.

(** The mean fitness tends to r_a - mu, and the frequencies to that distribution: class by class, and in l1. *)
Definition formulas_give_limit r mu a mass :=
  peak r a /\ total_weight r mu a mass /\
  mean_fitness_tends r mu (r a - mu) /\
  (forall j, (0 <= j)%Z -> frequency_tends r mu j (weight r mu a j / mass)) /\
  tends every_length (fixed_landscape r mu)
    (fun N _ p => total (fixed_landscape r mu N) (fun j => Rabs (p j - weight r mu a j / mass))) 0.

Definition formulas_hold r mu := exists a mass, formulas_give_limit r mu a mass.

(** The paper's threshold mu* of (3.8) is the radius of convergence of the series. If the maximum recurs, a factor in
    (3.8) is 0, and so is mu*. *)
Definition paper_threshold r (mu_star : R) :=
  0 <= mu_star /\
  forall mu, 0 < mu -> (mu < mu_star -> formulas_defined r mu) /\ (mu_star < mu -> ~ formulas_defined r mu).
