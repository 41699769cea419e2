(** The matrices of the kinds `genotypes` and `eigen`, and what a certificate says of their mean fitness. *)

From CrowKimura Require Export Statement.

(** * The equilibrium with the greatest mean fitness

    A matrix on the states 0..n. It may be reducible, and then it may have several equilibria. *)

Record system := { last_state : Z; element : Z -> Z -> R }.

Definition state (T : system) (i : Z) : Prop := (0 <= i <= last_state T)%Z.
Definition over_states (T : system) (g : Z -> R) : R := sum_f_R0 (fun k => g (Z.of_nat k)) (Z.to_nat (last_state T)).

Definition eigenvector (T : system) (lambda : R) (v : Z -> R) : Prop :=
  (exists i, state T i /\ v i <> 0) /\
  (forall i, state T i -> over_states T (fun j => element T i j * v j) = lambda * v i).

(** Some eigenvector [p] has no negative entry and the sum 1. Its eigenvalue [lambda], the mean fitness, has the
    property, and no real eigenvalue is greater. *)
Definition at_top_equilibrium (T : system) (property : R -> Prop) : Prop :=
  exists lambda p,
    eigenvector T lambda p /\ (forall i, state T i -> 0 <= p i) /\ over_states T p = 1 /\
    (forall other v, eigenvector T other v -> other <= lambda) /\
    property lambda.

(** * Genotypes

    [sizes] has the number of letters at each of the N sites, and a site's letters are numbered from 0. State i is the
    i-th of the listed genotypes. Any other is lethal, or in Eigen's model has no offspring, and is no state. *)

Record genotype := Genotype { letters : list Z; its_fitness : number }.

Definition listed (table : list genotype) (i : Z) : genotype := nth (Z.to_nat i) table (Genotype [] 0).

(** For each site at which two genotypes differ, its number of letters. *)
Fixpoint changes (sizes : list nat) (g h : list Z) : list nat :=
  match sizes, g, h with
  | k :: sizes, a :: g, b :: h => if (a =? b)%Z then changes sizes g h else k :: changes sizes g h
  | _, _, _ => []
  end.

(** A site with one letter never mutates. *)
Definition mutable (sizes : list nat) : nat := length (filter (fun k => 1 <? k)%nat sizes).

(** The matrix of (1.1), divided by N: a site mutates at the rate mu / N, equally to its k - 1 other letters. *)
Definition crow_kimura_on_genotypes (sizes : list nat) (mu : number) (table : list genotype) : system := {|
  last_state := Z.of_nat (length table) - 1;
  element i j :=
    let rate := value mu / INR (length sizes) in
    (if (i =? j)%Z then value (its_fitness (listed table j)) - INR (mutable sizes) * rate else 0) +
    match changes sizes (letters (listed table i)) (letters (listed table j)) with
    | [k] => rate / INR (k - 1)
    | _ => 0
    end
|}.

(** Eigen's Q diag(w): each site is miscopied with the probability mu, equally to its k - 1 other letters. *)
Definition eigen_on_genotypes (sizes : list nat) (mu : number) (table : list genotype) : system := {|
  last_state := Z.of_nat (length table) - 1;
  element i j :=
    let changed := changes sizes (letters (listed table i)) (letters (listed table j)) in
    let faithful := (1 - value mu) ^ (mutable sizes - length changed) in
    fold_right (fun k chance => value mu / INR (k - 1) * chance) faithful changed * value (its_fitness (listed table j))
|}.

(** * Eigen's model on the classes 0..N *)

(** A polynomial in s, given by its coefficients, times (1 - c + c s) ^ n. *)
Fixpoint with_sites (n : nat) (c : R) (P : nat -> R) (i : nat) : R :=
  match n with
  | O => P i
  | S n => (1 - c) * with_sites n c P i + c * match i with O => 0 | S below => with_sites n c P below end
  end.

Definition polynomial_1 (i : nat) : R := match i with O => 1 | S _ => 0 end.

(** Q diag(w), where Q_ij is the coefficient of s ^ i in (1 - mu + mu s) ^ (N - j) (mu_back + (1 - mu_back) s) ^ j. *)
Definition eigen_on_classes (N : Z) (w : landscape) (mu mu_back : number) : system := {|
  last_state := N;
  element i j :=
    with_sites (Z.to_nat (N - j)) (value mu) (with_sites (Z.to_nat j) (1 - value mu_back) polynomial_1) (Z.to_nat i)
    * fitness_of N w j
|}.
