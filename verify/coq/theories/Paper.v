(** The results of Semenov and Novozhilov, arXiv:1408.4417, in the paper's numbering.

    The statements use Spec.v, the definitions below and Coq's standard library, and nothing else. In that library
    [IZR] and [INR] turn whole numbers into reals, [sum_f_R0 g n] is g 0 + ... + g n, [infinite_sum g x] says
    g 0 + g 1 + ... = x, [Un_cv u x] says that u n tends to x, and [is_lub] is the least upper bound.

    The proofs only invoke the library. Coq accepts them because each definition here unfolds to the library's own. *)

From CrowKimura Require Import PaperProofs Spec.

(** * Sections 1 and 2 *)

(** The problem (2.1) has exactly one positive solution with sum 1. *)
Theorem eq_2_1 N r mu :
  (1 <= N)%Z -> 0 < mu ->
  exists lambda p,
  at_equilibrium (crow_kimura N r mu mu) (fun l q => l = lambda /\ forall i, (0 <= i <= N)%Z -> q i = p i).
Proof. exact (PaperProofs.one_equilibrium N r mu). Qed.

(** The maximum principle. We add that r is continuous on [0, 1]. By Example 3.8, some such condition is needed. *)
Theorem eq_1_4 (r : R -> R) mu :
  0 < mu ->
  (forall x eps, 0 <= x <= 1 -> 0 < eps ->
   exists delta, 0 < delta /\ forall y, 0 <= y <= 1 -> Rabs (y - x) < delta -> Rabs (r y - r x) < eps) ->
  exists M,
    is_lub (fun y => exists x, 0 <= x <= 1 /\ y = r x - mu * (1 - 2 * sqrt (x * (1 - x)))) M /\
    tends every_length (fun N => crow_kimura N (fun i => r (IZR i / IZR N)) mu mu) (fun _ lambda _ => lambda) M.
Proof. exact (MaximumPrinciple.maximum_principle r mu). Qed.

(** * Section 3: the examples

    The paper solves the formal limit equation (2.5). The statements here are about the limits of the true equilibria,
    for one sequence r_0, r_1, ... that is cut off at N. *)

Definition cut_off (r : Z -> R) (mu : R) (N : Z) : model := crow_kimura N r mu mu.
Definition mean_fitness_tends r mu x := tends every_length (cut_off r mu) (fun _ lambda _ => lambda) x.
Definition frequency_tends r mu j x := tends every_length (cut_off r mu) (fun _ _ p => p j) x.
Definition frequencies_tend r mu (law : nat -> R) := forall n, frequency_tends r mu (Z.of_nat n) (law n).
Definition every_class_empties r mu := forall j, (0 <= j)%Z -> frequency_tends r mu j 0.

(** Class a is the last maximum. *)
Definition peak (r : Z -> R) (a : Z) :=
  (0 <= a)%Z /\ (forall j, (0 <= j < a)%Z -> r j <= r a) /\ (forall j, (a < j)%Z -> r j < r a).

(** mu^n / ((r_a - r_(a+1)) ... (r_a - r_(a+n))), the n-th term of the series in (3.5) and (3.7) *)
Fixpoint term (r : Z -> R) (mu : R) (a : Z) (n : nat) : R :=
  match n with O => 1 | S k => term r mu a k * mu / (r a - r (a + Z.of_nat n)%Z) end.

(** The formulas (3.7) define a distribution. *)
Definition formulas_defined r mu := exists a mass, peak r a /\ infinite_sum (term r mu a) mass.

(** They are the true limit: of the mean fitness, of each frequency, and of the frequencies in the l1 norm. *)
Definition formulas_hold r mu :=
  exists a mass,
  let law j := (if (j <? a)%Z then 0 else term r mu a (Z.to_nat (j - a))) / mass in
  peak r a /\ infinite_sum (term r mu a) mass /\
  mean_fitness_tends r mu (r a - mu) /\
  (forall j, (0 <= j)%Z -> frequency_tends r mu j (law j)) /\
  tends every_length (cut_off r mu) (fun N _ p => total (cut_off r mu N) (fun j => Rabs (p j - law j))) 0.

Theorem example_3_1 mu :
  let r j := if (j =? 0)%Z then 1 else 0 in
  0 < mu ->
  (mu < 1 -> mean_fitness_tends r mu (1 - mu) /\ frequencies_tend r mu (fun n => (1 - mu) * mu ^ n)) /\
  (1 <= mu -> mean_fitness_tends r mu 0 /\ every_class_empties r mu).
Proof. exact (PaperProofs.example_3_1 mu). Qed.

Theorem example_3_2 mu :
  let r j := if (j =? 0)%Z then 2 else if (j =? 1)%Z then 1 else 0 in
  let law n := match n with O => (2 - mu) / (2 + mu) | S k => (2 - mu) * mu ^ n / ((2 + mu) * 2 ^ k) end in
  0 < mu ->
  (mu < 2 -> mean_fitness_tends r mu (2 - mu) /\ frequencies_tend r mu law) /\
  (2 <= mu -> mean_fitness_tends r mu 0 /\ every_class_empties r mu).
Proof. exact (PaperProofs.example_3_2 mu). Qed.

Theorem example_3_3 mu :
  let r j := if (j =? 0)%Z then 1 else if (j =? 1)%Z then 2 else 0 in
  let law n := match n with O => 0 | S k => (1 - mu / 2) * mu ^ k / 2 ^ k end in
  0 < mu ->
  (mu < 2 -> mean_fitness_tends r mu (2 - mu) /\ frequencies_tend r mu law) /\
  (2 <= mu -> mean_fitness_tends r mu 0 /\ every_class_empties r mu).
Proof. exact (PaperProofs.example_3_3 mu). Qed.

(** The classes before a maximum empty, as the paper expects from its computations. The two rates may differ. *)
Theorem remark_3_4 r mu mu_back a i :
  0 < mu -> 0 < mu_back -> (forall j, (0 <= j <= a)%Z -> r j <= r a) -> (0 <= i < a)%Z ->
  tends every_length (fun N => crow_kimura N r mu mu_back) (fun _ _ p => p i) 0.
Proof. exact (EarlyClasses.early_classes_empty r mu mu_back a i). Qed.

Theorem remark_3_4_bound N a r mu :
  0 < mu -> (1 <= a <= N)%Z -> (forall i, (0 <= i < a)%Z -> r i <= r a) ->
  at_equilibrium (cut_off r mu N) (fun _ p => p (a - 1)%Z <= 2 * sqrt (IZR a * IZR N) / (IZR N - IZR a + 1) * p a).
Proof. exact (Remark34.remark_3_4_neighbour N a r mu). Qed.

(** (1 - mu) (1 - mu q) ... (1 - mu q^(n-1)) *)
Fixpoint euler_product (q mu : R) (n : nat) : R :=
  match n with O => 1 | S k => euler_product q mu k * (1 - mu * q ^ k) end.

(** r_j = q^j, so that the n-th term is mu^n / ((1 - q) ... (1 - q^n)). *)
Theorem example_3_5 q mu :
  let r := powerRZ q in
  0 < q < 1 -> 0 < mu ->
  (mu < 1 -> mean_fitness_tends r mu (1 - mu) /\
             exists p0, Un_cv (euler_product q mu) p0 /\ frequencies_tend r mu (fun n => term r mu 0 n * p0)) /\
  (1 <= mu -> mean_fitness_tends r mu 0 /\ every_class_empties r mu).
Proof. exact (PaperProofs.example_3_5 q mu). Qed.

(** The binomial coefficient. The standard library's [C n k] is n! / (k! (n - k)!). *)
Definition choose (n k : Z) : R := if ((0 <=? k) && (k <=? n))%Z%bool then C (Z.to_nat n) (Z.to_nat k) else 0.

(** The additive landscape, at every N. *)
Theorem example_3_6 N mu :
  (1 <= N)%Z -> 0 < mu ->
  let b := 2 * mu / (1 + sqrt (1 + 4 * mu ^ 2)) in
  at_equilibrium (crow_kimura N (fun i => 1 - IZR i / IZR N) mu mu) (fun lambda p =>
    lambda = (1 - 2 * mu + sqrt (1 + 4 * mu ^ 2)) / 2 /\
    forall i, (0 <= i <= N)%Z -> p i = choose N i * b ^ Z.to_nat i / (1 + b) ^ Z.to_nat N).
Proof. exact (PaperProofs.example_3_6 N mu). Qed.

Definition ramp (K : nat) (i : Z) : R := Rmax (1 - IZR i / INR K) 0.
Definition poisson (mean : R) (a : nat) : R := mean ^ a / INR (fact a) / exp mean.

(** The limit [p K] approaches the Poisson law in the l1 norm. Here N grows first, and K afterwards. *)
Theorem example_3_7 mu :
  0 < mu < 1 ->
  (forall K, (1 <= K)%nat -> mean_fitness_tends (ramp K) mu (1 - mu) /\ formulas_hold (ramp K) mu) /\
  exists p : nat -> nat -> R,
    (forall K a, (1 <= K)%nat -> frequency_tends (ramp K) mu (Z.of_nat a) (p K a)) /\
    Un_cv (fun K => p K O * exp (mu * INR K)) 1 /\
    forall eps, 0 < eps -> exists K0, forall K, (K0 <= K)%nat ->
    exists d, infinite_sum (fun a => Rabs (p K a - poisson (mu * INR K) a)) d /\ d < eps.
Proof. exact (PaperProofs.example_3_7 mu). Qed.

(** That order matters, and 1 << K << N alone is not enough: for K = t^4 and N = t^5 the two laws cease to overlap. *)
Theorem example_3_7_order_of_limits eps :
  0 < eps ->
  exists t0, forall t, (t0 <= t)%nat ->
  at_equilibrium (cut_off (ramp (t ^ 4)) (1 / 2) (Z.of_nat (t ^ 5))) (fun _ p =>
    1 - eps < 1 - sum_f_R0 (fun a => Rmin (p (Z.of_nat a)) (poisson (INR (t ^ 4) / 2) a)) (t ^ 5)).
Proof. exact (RampDrift.ramp_not_poisson eps). Qed.

Definition central_peak (mu : R) (N : Z) : model := crow_kimura N (fun i => if (2 * i =? N)%Z then 1 else 0) mu mu.

(** Along the even N. The ratio z equals the paper's (1 - rbar) / (1 + rbar). *)
Theorem example_3_8 mu :
  0 < mu ->
  let rbar := sqrt (1 + mu ^ 2) - mu in
  let z := mu / (sqrt (1 + mu ^ 2) + 1) in
  let law n := rbar * z ^ Z.abs_nat n in
  tends Z.Even (central_peak mu) (fun _ lambda _ => lambda) rbar /\
  (forall n, tends Z.Even (central_peak mu) (fun N _ p => p (N / 2 + n)%Z) (law n)) /\
  tends Z.Even (central_peak mu) (fun N _ p => total (central_peak mu N) (fun i => Rabs (p i - law (i - N / 2)%Z))) 0.
Proof. exact (PeakFrequencies.central_peak_converges mu). Qed.

Theorem example_3_8_rate mu :
  0 < mu ->
  tends Z.Even (central_peak mu) (fun N lambda _ => IZR N * (lambda - (sqrt (1 + mu ^ 2) - mu)))
    (mu ^ 2 / sqrt (1 + mu ^ 2)).
Proof. exact (PeakFrequencies.central_peak_order mu). Qed.

(** * Section 3: the general formulas, as solutions of the limit equation *)

(** [p] is a distribution that obeys (2.6), and (2.5) for |s| < 1. [P] and [rP] are the values of P and r o P at s. *)
Definition solves_2_5 (r : nat -> R) (mu rbar : R) (p : nat -> R) : Prop :=
  (forall n, 0 <= p n) /\ infinite_sum p 1 /\ infinite_sum (fun n => r n * p n) rbar /\
  forall s, Rabs s < 1 -> exists P rP,
    infinite_sum (fun n => p n * s ^ n) P /\ infinite_sum (fun n => r n * p n * s ^ n) rP /\
    - mu * (1 - s) * P + rP = rbar * P.

(** (r_k - r_(k+1)) ... (r_k - r_(k+n)) *)
Fixpoint gaps (r : nat -> R) (k n : nat) : R := match n with O => 1 | S j => gaps r k j * (r k - r (k + n)%nat) end.

(** The formulas (3.7). That the later classes are less fit need not be assumed: it follows. *)
Theorem remark_3_11 r mu rbar p k :
  0 < mu -> solves_2_5 r mu rbar p -> (forall i, (i < k)%nat -> p i = 0) -> 0 < p k ->
  rbar = r k - mu /\ (forall j, (k < j)%nat -> r j < r k) /\
  (forall n, p (k + n)%nat = mu ^ n * p k / gaps r k n) /\
  exists rest, infinite_sum (fun n => mu ^ S n / gaps r k (S n)) rest /\ p k = 1 / (1 + rest).
Proof. exact (LimitSolutions.limit_equation_solution r mu rbar p k). Qed.

(** The formulas (3.5). *)
Theorem lemma_3_10 r mu rbar p :
  0 < mu -> solves_2_5 r mu rbar p -> 0 < p O ->
  rbar = r O - mu /\ (forall n, p n = mu ^ n * p O / gaps r O n) /\
  exists rest, infinite_sum (fun n => mu ^ S n / gaps r O (S n)) rest /\ p O = 1 / (1 + rest).
Proof. intros Hmu H first. now destruct (remark_3_11 r mu rbar p O Hmu H) as (? & _ & ? & ?). Qed.

(** The distribution is geometric from class n0 on, and P is a polynomial over r_0 - mu s. *)
Theorem corollary_3_12 r mu rbar p n0 :
  0 < mu -> solves_2_5 r mu rbar p -> 0 < p O -> (forall n, (n0 < n)%nat -> r n = 0) ->
  0 < r O /\ (forall n, (n0 <= n)%nat -> p (S n) = mu / r O * p n) /\
  forall s, Rabs s < 1 -> exists P,
    infinite_sum (fun n => p n * s ^ n) P /\ (r O - mu * s) * P = sum_f_R0 (fun n => r n * p n * s ^ n) n0.
Proof. exact (PaperProofs.corollary_3_12 r mu rbar p n0). Qed.

(** The threshold mu* of (3.8) is the limit inferior of the n-th root of [gaps r k n], and may be infinite. These say
    x < mu* and mu* < x. *)
Definition below_3_8 r k x := exists c, 0 < c /\ x < c /\ exists n0, forall n, (n0 <= n)%nat -> c ^ n <= gaps r k n.
Definition above_3_8 r k x := exists c, 0 < c /\ c < x /\ forall n0, exists n, (n0 <= n)%nat /\ gaps r k n <= c ^ n.

(** We state what the paper's proof shows, which leaves out mu = mu*. See [corollary_3_13_boundary]. *)
Theorem corollary_3_13 r mu k :
  0 < mu -> (forall j, (k < j)%nat -> r j < r k) ->
  let solvable := exists rbar p, solves_2_5 r mu rbar p /\ (forall i, (i < k)%nat -> p i = 0) /\ 0 < p k in
  (below_3_8 r k mu -> solvable) /\ (above_3_8 r k mu -> ~ solvable).
Proof. exact (PaperProofs.corollary_3_13 r mu k). Qed.

(** mu* <= r_k. We add that no later fitness is negative, as in all the paper's examples. *)
Theorem corollary_3_13_bound r k x : (forall j, (k < j)%nat -> 0 <= r j < r k) -> r k < x -> above_3_8 r k x.
Proof. exact (LimitSolutions.radius_at_most_peak r k x). Qed.

(** The radius of the series, where it is finite. The next theorem shows that such a radius is mu*. *)
Definition paper_threshold r (mu_star : R) :=
  0 <= mu_star /\
  forall mu, 0 < mu -> (mu < mu_star -> formulas_defined r mu) /\ (mu_star < mu -> ~ formulas_defined r mu).

Theorem eq_3_8 r a mu_star x :
  peak r a -> paper_threshold r mu_star -> 0 < x ->
  (below_3_8 (fun n => r (Z.of_nat n)) (Z.to_nat a) x -> x <= mu_star) /\
  (above_3_8 (fun n => r (Z.of_nat n)) (Z.to_nat a) x -> mu_star <= x).
Proof. intros Ha. exact (TrueLimitEquation.paper_threshold_is_liminf Ha mu_star x). Qed.

(** At mu = mu* the formulas can still give a distribution, and the true limit. So "only if" needs mu <= mu*. *)
Theorem corollary_3_13_boundary :
  let r j := if (j =? 0)%Z then 4 else 4 - (1 + 1 / IZR j) ^ 2 in paper_threshold r 1 /\ formulas_hold r 1.
Proof. destruct ThresholdExamples.limit_at_the_radius as (_ & _ & H & _ & limit). now split; [|exists 0%Z]. Qed.

(** * The error threshold, and the open problem of Section 4

    Let J be the symmetric tridiagonal matrix with the diagonal r_j and the off-diagonal mu / 2. *)

(** The quadratic form of x - J on the classes a, ..., a + k, at the vector u. *)
Fixpoint form (r : Z -> R) (mu x : R) (u : Z -> R) (a : Z) (k : nat) : R :=
  (x - r a) * u a ^ 2 + match k with O => 0 | S k => form r mu x u (a + 1) k - mu * u a * u (a + 1)%Z end.

(** E is the top of the spectrum of J on the far classes. *)
Definition tail_top r mu (E : R) :=
  let at_most x := exists n, forall u a k, (n <= a)%Z -> 0 <= form r mu x u a k in
  (forall x, E < x -> at_most x) /\ (forall x, at_most x -> E <= x).

(** At the true threshold mu_c, that top reaches the greatest fitness. *)
Definition threshold r (mu_c : R) :=
  0 <= mu_c /\ exists M, is_lub (fun x => exists j, (0 <= j)%Z /\ x = r j) M /\ tail_top r mu_c M.

(** The formulas of Lemma 3.10 and Remark 3.11 are the true limit below mu_c, and are not above it. We add that the
    landscape is bounded, which leaves out r_j = - j. *)
Theorem lemma_3_10_threshold r :
  (exists low high, forall j, (0 <= j)%Z -> low <= r j <= high) ->
  exists mu_c, (forall x, threshold r x <-> x = mu_c) /\
    forall mu, 0 < mu -> (mu < mu_c -> formulas_hold r mu) /\ (mu_c < mu -> ~ formulas_hold r mu).
Proof. exact (PaperProofs.true_threshold r). Qed.

Definition periodic_from (r : Z -> R) (h q : Z) := (0 < q)%Z /\ forall j, (h <= j)%Z -> r (j + q)%Z = r j.

(** The remark takes mu* for the error threshold. For a periodic tail that is so exactly if 2 is a period, as it is in
    the paper's periodic examples. Otherwise the true threshold is smaller. *)
Theorem remark_3_14 r a h q :
  peak r a -> (a < h)%Z -> periodic_from r h q ->
  exists mu_c mu_star, threshold r mu_c /\ paper_threshold r mu_star /\
    mu_c <= mu_star /\ (mu_c = mu_star <-> periodic_from r h 2).
Proof. exact (PaperProofs.periodic_tail r a h q). Qed.

(** The landscape 2, 0, 1, 0, 1, ... From the threshold on the classes empty, but the mean fitness stays positive. *)
Theorem eq_3_9 mu :
  let r j := if (j =? 0)%Z then 2 else if Z.even j then 1 else 0 in
  let p0 := (2 - mu ^ 2) / (2 + mu) in
  0 < mu ->
  (mu < sqrt 2 ->
   mean_fitness_tends r mu (2 - mu) /\ frequency_tends r mu 0 p0 /\ frequency_tends r mu 1 (p0 * (mu / 2)) /\
   frequency_tends r mu 2 (p0 * (mu ^ 2 / 2)) /\ frequency_tends r mu 3 (p0 * (mu ^ 3 / 4))) /\
  (sqrt 2 <= mu -> mean_fitness_tends r mu (1 / 2 + sqrt (1 / 4 + mu ^ 2) - mu) /\ every_class_empties r mu).
Proof. exact (PaperProofs.landscape_3_9 mu). Qed.

(** 1, 0, 0, 9/10, 0, 0, 9/10, ... *)
Definition period_three (j : Z) : R := if (j =? 0)%Z then 1 else if (j mod 3 =? 0)%Z then 9 / 10 else 0.

(** The paper asks whether the formulas follow from a unique fixed maximum. Below mu_c they do if r is bounded, by
    [lemma_3_10_threshold]. Up to mu* they need not: here they give the mean fitness 0.57. *)
Theorem open_problem :
  peak period_three 0 /\ formulas_defined period_three (43 / 100) /\ ~ formulas_hold period_three (43 / 100) /\
  exists limit, mean_fitness_tends period_three (43 / 100) limit /\ 0.58549153922 < limit < 0.58549153923.
Proof. exact PaperProofs.open_problem. Qed.

Theorem open_problem_thresholds :
  threshold period_three (2 / 5) /\ exists mu_star, paper_threshold period_three mu_star /\ mu_star ^ 3 = 1 / 10.
Proof. exact Counterexample.counterexample_thresholds. Qed.

(** * The appendix

    A matrix is a function of a row and a column in 0..N. *)

Definition sum_to (N : Z) (g : Z -> R) : R := sum_f_R0 (fun k => g (Z.of_nat k)) (Z.to_nat N).
Definition same N (X Y : Z -> Z -> R) := forall i j, (0 <= i <= N)%Z -> (0 <= j <= N)%Z -> X i j = Y i j.
Definition diag (d : Z -> R) (i j : Z) : R := if (i =? j)%Z then d j else 0.
Definition matrix_I := diag (fun _ => 1).
Definition product N (X Y : Z -> Z -> R) (i j : Z) : R := sum_to N (fun k => X i k * Y k j).
Fixpoint power (N : Z) (X : Z -> Z -> R) (k : nat) : Z -> Z -> R :=
  match k with O => matrix_I | S k => product N (power N X k) X end.

Definition matrix_Q (N i j : Z) : R :=
  if (i =? j)%Z then - IZR N else if (i =? j + 1)%Z then IZR N - IZR j else if (i =? j - 1)%Z then IZR j else 0.
Definition matrix_B N i j := matrix_Q N i j / IZR N + matrix_I i j.

(** Column a of C holds the coefficients of (1 - s)^a (1 + s)^(N - a), as the next theorem confirms. *)
Definition matrix_C (N i a : Z) : R :=
  let times e n P := Nat.iter (Z.to_nat n) (fun (f : Z -> R) i => f i + e * f (i - 1)%Z) P in
  times (-1) a (times 1 (N - a)%Z (fun k => matrix_I k 0)) i.

Definition matrix_F N u i j :=
  / 2 ^ Z.to_nat N * sum_to N (fun k => matrix_C N i k * matrix_C N k j / (1 + 2 * IZR k * u / IZR N)).

Theorem appendix_columns N a s :
  (0 <= a <= N)%Z ->
  sum_to N (fun i => matrix_C N i a * s ^ Z.to_nat i) = (1 - s) ^ Z.to_nat a * (1 + s) ^ Z.to_nat (N - a).
Proof. exact (Krawtchouk.columns_of_C N a s). Qed.

(** C^2 = 2^N I, and C diagonalises Q. *)
Theorem appendix_eigenvectors N :
  (1 <= N)%Z ->
  same N (product N (matrix_C N) (matrix_C N)) (fun i j => 2 ^ Z.to_nat N * matrix_I i j) /\
  same N (product N (fun i j => matrix_C N i j / 2 ^ Z.to_nat N) (product N (matrix_Q N) (matrix_C N)))
    (diag (fun a => -2 * IZR a)).
Proof. intros HN. exact (conj (Krawtchouk.square_of_C N) (proj1 (Spectral.diagonal_forms N HN))). Qed.

(** F is the inverse of I - u S, where S = Q / N. *)
Theorem appendix_inverse N u :
  (1 <= N)%Z -> 0 < u ->
  let G i j := matrix_I i j - u * (matrix_Q N i j / IZR N) in
  same N (product N G (matrix_F N u)) matrix_I /\ same N (product N (matrix_F N u) G) matrix_I.
Proof. intros HN. exact (Spectral.inverse_is_F N HN u). Qed.

(** (A.1), solved for p, and (A.3). We add that the mean fitness is positive, so that u is. *)
Theorem eq_A_1_and_A_3 N r mu lambda p i :
  (1 <= N)%Z -> 0 < mu -> equilibrium (crow_kimura N r mu mu) lambda p -> 0 < lambda -> (0 <= i <= N)%Z ->
  let u := mu / lambda in
  sum_to N (fun j => product N (matrix_F N u) (diag r) i j * p j) = lambda * p i /\
  infinite_sum (fun k => u ^ k / (1 + u) ^ (k + 1) * sum_to N (fun j => power N (matrix_B N) k i j * (r j * p j)))
    (lambda * p i).
Proof. split; [now apply Resolvent.equilibrium_by_F | now apply Resolvent.equilibrium_by_series]. Qed.

(** b^(k)_(A,A), for N = 2 A *)
Definition central_entry (A : Z) (k : nat) : R := power (2 * A) (matrix_B (2 * A)) k A A.

Theorem appendix_central_peak A mu :
  (1 <= A)%Z -> 0 < mu ->
  at_equilibrium (central_peak mu (2 * A)) (fun lambda p =>
    let u := mu / lambda in
    0 < lambda /\ lambda = p A /\
    infinite_sum (fun k => u ^ k / (1 + u) ^ (k + 1) * central_entry A k * p A) (lambda * p A) /\
    infinite_sum (fun k => u ^ (2 * k) / (1 + u) ^ (2 * k + 1) * central_entry A (2 * k)) lambda).
Proof. exact (PeakSeries.series_at_peak A mu). Qed.

Theorem appendix_coefficient A k :
  (1 <= A)%Z ->
  central_entry A (2 * k) =
  / 2 ^ Z.to_nat (2 * A) *
  sum_to A (fun l => choose (2 * l) l * choose (2 * (A - l)) (A - l) * (1 - 2 * IZR l / IZR A) ^ (2 * k)).
Proof. intros HA. exact (CentralEntries.entry_by_sum A HA (2 * k)). Qed.

(** The appendix ends with the limit of the mean fitness, which is [example_3_8]. *)
Theorem appendix_limit k eps :
  0 < eps ->
  exists A0, forall A, (A0 <= A)%Z ->
  Rabs (central_entry A (2 * k) - choose (2 * Z.of_nat k) (Z.of_nat k) / 4 ^ k) < eps.
Proof. exact (CentralEntries.entry_limit k eps). Qed.
